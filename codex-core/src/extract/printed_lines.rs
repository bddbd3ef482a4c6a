//! The numbers that a page has beside a block's lines, and that its code lacks.

/// Some books number every line, so runs are kept, and the usual single one takes no allocation.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct PrintedLines {
    last: Run,
    #[allow(clippy::box_collection, reason = "each block has this field, and few need it")]
    earlier: Option<Box<Vec<Run>>>,
}

/// Lines that follow one another, as their numbers do.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
struct Run {
    line: u32,
    number: u32,
    length: u32,
}

impl Run {
    /// The number that `line` has, or would have if the run went on.
    fn number_of(self, line: u32) -> Option<u32> {
        self.number.checked_add(line.checked_sub(self.line)?)
    }
}

impl PrintedLines {
    /// Lines come in their order.
    pub fn add(&mut self, line: usize, number: u32) {
        let Ok(line) = u32::try_from(line) else { return };
        if line.checked_sub(self.last.line) == Some(self.last.length)
            && self.last.number_of(line) == Some(number)
        {
            self.last.length += 1;
            return;
        }
        let ended = std::mem::replace(&mut self.last, Run { line, number, length: 1 });
        if ended.length > 0 {
            self.earlier.get_or_insert_default().push(ended);
        }
    }

    pub fn number_of(&self, line: usize) -> Option<u32> {
        let line = u32::try_from(line).ok()?;
        let runs = self.earlier.iter().flat_map(|runs| runs.iter()).chain([&self.last]);
        let run = runs.rev().find(|run| run.line <= line)?;
        run.number_of(line).filter(|_| line - run.line < run.length)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_may_jump_and_lines_may_have_none() {
        let (mut printed, numbers) =
            (PrintedLines::default(), [None, Some(41), Some(42), None, Some(43), Some(7), None]);
        for (line, number) in (1..).zip(numbers) {
            number.into_iter().for_each(|number| printed.add(line, number));
        }
        assert_eq!(Vec::from_iter((1..=7).map(|line| printed.number_of(line))), numbers);
    }
}
