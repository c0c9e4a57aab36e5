// Steps through the working. An element with data-stop="n" appears at the nth stop; stop 0 shows
// none of them, and the last, where the page opens, shows all.
for (const root of document.querySelectorAll(".kuttaka")) {
  const MARGIN = 24;
  const controls = root.querySelector(".k-controls[hidden]");
  if (!controls) continue;
  const parts = [...root.querySelectorAll("[data-stop]")];
  const rows = [...root.querySelectorAll("tr[data-stop]:not(.k-ruled)")];
  const figures = root.querySelector(".k-figures");
  const closing = root.querySelector(".k-closing");
  const last = Number(closing.dataset.stop);
  let stop = last;
  let started = false;

  const targets = {
    start: () => 0,
    back: () => Math.max(stop - 1, 0),
    next: () => (started ? Math.min(stop + 1, last) : 1),
    end: () => last,
  };

  const status = (row) => {
    if (!started) return "Step through the working";
    if (!row) return stop === 0 ? "Start" : "End";
    return row.dataset.line ? `Line ${row.dataset.line}` : row.textContent;
  };

  const show = () => {
    const current = rows[stop - 1];
    root.classList.toggle("k-stepping", stop < last);
    for (const part of parts) part.classList.toggle("k-ahead", Number(part.dataset.stop) > stop);
    for (const row of rows) row.classList.toggle("k-current", row === current);
    for (const button of controls.querySelectorAll("button")) {
      // A button that is really disabled would lose the keyboard's focus.
      button.setAttribute("aria-disabled", targets[button.dataset.move]() === stop);
    }
    controls.querySelector("output").value = status(current);
  };

  // Scrolls the current line and the figures clear of the controls and of each other.
  const follow = () => {
    const line = stop === last ? closing.querySelector("dd") : rows[Math.max(stop - 1, 0)];
    line.scrollIntoView({ block: "nearest" });
    // A scroll-margin would not do: the table's own scrolling box clips it.
    const box = (element) => element.getBoundingClientRect();
    const isStacked = stop < last && figures && box(figures).left <= box(line).left;
    const lowest = Math.max(box(line).bottom + MARGIN, figures ? box(figures).bottom : 0);
    const needed = lowest - (innerHeight - box(controls).height);
    const possible = box(line).top - MARGIN - (isStacked ? box(figures).height : 0);
    scrollBy(0, Math.min(Math.max(needed, 0), possible));
  };

  // Centres the newest part of a figure that is taller than its box.
  const pan = (figure) => {
    const known = [...figure.querySelectorAll("[data-stop]:not(.k-ahead)")];
    const newest = known.sort((a, b) => a.dataset.stop - b.dataset.stop).pop();
    if (!newest) return figure.scrollTo(0, 0);
    const [part, frame] = [newest, figure].map((element) => element.getBoundingClientRect());
    figure.scrollBy(0, (part.top + part.bottom - frame.top - frame.bottom) / 2);
  };

  const move = (name) => {
    stop = targets[name]();
    started = true;
    show();
    follow();
    root.querySelectorAll(".k-panned").forEach(pan);
  };

  controls.addEventListener("click", (event) => {
    const name = event.target.dataset.move;
    if (name) move(name);
  });

  // Inside another page, such as a notebook, the keys are ours only while we have the focus.
  const ownsPage = document.body.classList.contains("k-page");
  (ownsPage ? document : root).addEventListener("keydown", (event) => {
    const name = { ArrowLeft: "back", ArrowRight: "next" }[event.key];
    const isModified = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
    if (!name || isModified || event.target.matches(".k-rows")) return;
    event.preventDefault();
    event.stopPropagation();
    move(name);
  });

  controls.hidden = false;
  show();
}
