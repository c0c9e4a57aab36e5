//! How an algorithm writes on the [`Board`](super::Board).
//!
//! Each macro takes a `format!` template whose arguments are `Show`, and evaluates them
//! only if the text will be seen. A line that is elided costs one comparison.

/// A string in the notation of [`Text`](crate::trace::Text).
macro_rules! text {
    ($template:literal $(, $value:expr)* $(,)?) => {
        format!($template $(, $crate::board::Shown(&$value))*)
    };
}

/// Changes the trace, if one is being written.
macro_rules! with_trace {
    ($board:expr, |$trace:ident| $change:expr) => {
        if let Some($trace) = $board.trace() {
            $change;
        }
    };
}

/// Names the problem and the method.
macro_rules! title {
    ($board:expr, $($text:tt)*) => {
        with_trace!($board, |trace| trace.title = text!($($text)*).into())
    };
}

/// Adds a sentence to the paragraph that leads into the next rows.
macro_rules! say {
    ($board:expr, $($text:tt)*) => {
        if let Some(draft) = $board.draft() {
            draft.page.say(&text!($($text)*));
        }
    };
}

/// Starts a table whose headings hold values.
macro_rules! table {
    ($board:expr, $aligns:literal, $($text:tt)*) => {
        if $board.trace().is_some() {
            $board.table($aligns, &text!($($text)*));
        }
    };
}

/// Adds a line of working. An `&` parts its cells.
macro_rules! row {
    ($board:expr, $($text:tt)*) => {
        if $board.next_row() {
            $board.write_row(&text!($($text)*));
        }
    };
}

/// States the most steps that the method can take. The template's first argument is that number.
macro_rules! bound {
    ($board:expr, $steps:expr, $template:literal $(, $value:expr)* $(,)?) => {
        with_trace!($board, |trace| {
            let steps = kuttaka::Integer::from($steps);
            let statement = text!($template, steps $(, $value)*).into();
            trace.bound = Some($crate::trace::Bound { steps, statement })
        })
    };
}

/// Gives the result as the plain command prints it, and then as a sentence.
macro_rules! answer {
    ($board:expr, $result:expr, $($text:tt)*) => {{
        // A timed run must still compute the result.
        let result = &$result;
        std::hint::black_box(result);
        with_trace!($board, |trace| {
            trace.outcome = $crate::trace::Outcome::Solved(result.to_string());
            trace.conclusion = text!($($text)*).into()
        })
    }};
}

/// Tests the answer, and shows the test.
macro_rules! check {
    ($board:expr, $holds:expr, $($text:tt)*) => {
        if $board.trace().is_some() {
            let holds = $holds;
            $board.check(holds, text!($($text)*).into());
        }
    };
}

/// Adds a remark after the working.
macro_rules! note {
    ($board:expr, $($text:tt)*) => {
        with_trace!($board, |trace| trace.notes.push(text!($($text)*).into()))
    };
}

/// Sets what a comparison must say beside this method's row.
macro_rules! caveat {
    ($board:expr, $($text:tt)*) => {
        with_trace!($board, |trace| trace.caveat = Some(text!($($text)*).into()))
    };
}

/// Attaches a picture.
macro_rules! figure {
    ($board:expr, $figure:expr) => {
        with_trace!($board, |trace| trace.figures.push($figure))
    };
}

/// Ends the working with the reason that there is no solution.
macro_rules! no_solution {
    ($board:expr, $($text:tt)*) => {{
        with_trace!($board, |trace| trace.conclusion = text!($($text)*).into());
        return Err($crate::board::Halt::NoSolution);
    }};
}

/// Says how much work the whole problem takes, in case the budget runs out.
macro_rules! forecast {
    ($board:expr, $($text:tt)*) => {
        if let Some(draft) = $board.draft() {
            draft.forecast = Some(text!($($text)*));
        }
    };
}
