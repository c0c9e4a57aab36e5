// What is wrong with the layout of the open page, as a list of sentences.
{
  const faults = [];
  const box = (element) => element.getBoundingClientRect();
  const root = document.documentElement;
  if (root.scrollWidth > root.clientWidth) faults.push("the page scrolls sideways");

  for (const drawing of document.querySelectorAll("figure svg")) {
    const frame = box(drawing);
    const labels = [...drawing.querySelectorAll("text")].map((label) => {
      // The box of a text has room above and below its ink.
      const { left, right, top, bottom, width, height } = box(label);
      const slack = Math.min(width, height) / 5;
      const ink = { left: left + slack, right: right - slack, top: top + slack, bottom: bottom - slack };
      return { text: label.textContent, ...ink };
    });
    for (const [index, a] of labels.entries()) {
      if (a.left < frame.left || a.right > frame.right || a.top < frame.top || a.bottom > frame.bottom) {
        faults.push(`${a.text} sticks out of its figure`);
      }
      const meets = (b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
      for (const b of labels.slice(0, index).filter(meets)) faults.push(`${a.text} overlaps ${b.text}`);
    }
  }

  if (matchMedia("print").matches) {
    for (const table of document.querySelectorAll("table")) {
      if (box(table).width > box(table.parentElement).width + 1) faults.push("a table is cut off");
    }
  }
  faults;
}
