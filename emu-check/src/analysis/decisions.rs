//! What a path learns from "not equal", which no range of values can express.

use super::flags::{Evidence, Test};
use super::value::{Id, Saved, Value};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Decisions {
    /// Newest first.
    unequal: [Option<Question>; 3],
    count: Option<Count>,
}

/// What the Z flag answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Question {
    subject: Id,
    about: About,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum About {
    Equals(u8),
    HasNoneOf(u8),
}

impl Question {
    fn of(evidence: &Evidence) -> Option<Self> {
        let about = match evidence.test {
            Test::Compared(other) => About::Equals(other.single()?),
            Test::Masked { mask, .. } | Test::Bits(Some(mask)) => About::HasNoneOf(mask),
            _ => return None,
        };
        (evidence.subject != Id::NONE).then_some(Self { subject: evidence.subject, about })
    }
}

/// A value that is counted towards a limit, which it must meet within 256 steps wherever the two start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Count {
    counter: Id,
    limit: Limit,
    /// Between the last two comparisons.
    step: i8,
    /// Since the last comparison.
    moved: i8,
    /// The comparisons before the last.
    misses: u8,
    last_missed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Limit {
    Constant(u8),
    Saved(Saved),
    Other(Id),
}

impl Limit {
    /// Nothing if it can't be recognized again.
    fn of(value: &Value) -> Option<Self> {
        match (value.range.single(), value.saved) {
            (Some(byte), _) => Some(Self::Constant(byte)),
            (_, Some(saved)) if saved.intact => Some(Self::Saved(saved)),
            _ => (value.id != Id::NONE).then_some(Self::Other(value.id)),
        }
    }
}

impl Decisions {
    pub fn knows_unequal(&self, evidence: &Evidence) -> bool {
        Question::of(evidence).is_some_and(|asked| self.unequal.contains(&Some(asked)))
    }

    pub fn note_step(&mut self, before: Id, after: Id, by: i8) {
        if let Some(count) = self.count.as_mut().filter(|count| count.counter == before) {
            (count.counter, count.moved) = (after, count.moved.saturating_add(by));
        }
    }

    /// Says whether every other value has missed the limit, so that this one must meet it.
    pub fn note_comparison(&mut self, value: &Value, limit: &Value) -> bool {
        let earlier = self.count.filter(|count| count.counter == value.id);
        if earlier.is_none() && value.steps == 0 {
            return false;
        }
        let Some(limit) = Limit::of(limit) else {
            self.count = None;
            return false;
        };
        let fresh = Count { counter: value.id, limit, step: 0, moved: 0, misses: 0, last_missed: false };
        let goes_on = |count: &Count| {
            let is_steady = matches!((count.step, count.moved), (0 | 1, 1) | (0 | -1, -1));
            count.last_missed && count.limit == limit && is_steady
        };
        let count = earlier.filter(goes_on).map_or(fresh, |count| Count {
            step: count.moved,
            misses: count.misses.saturating_add(1),
            ..fresh
        });
        self.count = Some(count);
        count.misses == u8::MAX
    }

    /// A branch went the way of a clear Z flag.
    pub fn note_miss(&mut self, evidence: &Evidence) {
        if let Some(question) = Question::of(evidence) {
            self.unequal = [Some(question), self.unequal[0], self.unequal[1]];
        }
        if let Some(count) = self.count.as_mut().filter(|count| count.counter == evidence.subject) {
            count.last_missed |= matches!(evidence.test, Test::Compared(_));
        }
    }

    pub fn misses(&self) -> u8 {
        self.count.map_or(0, |count| count.misses)
    }

    pub fn join(&mut self, other: &Self) {
        for (ours, theirs) in self.unequal.iter_mut().zip(other.unequal) {
            *ours = ours
                .zip(theirs)
                .filter(|(ours, theirs)| ours.about == theirs.about)
                .map(|(ours, theirs)| Question { subject: ours.subject.join(theirs.subject), ..ours });
        }
        self.count = self.count.zip(other.count).and_then(|(ours, theirs)| {
            let counter = ours.counter.join(theirs.counter);
            (Count { counter, ..ours } == Count { counter, ..theirs }).then_some(Count { counter, ..ours })
        });
    }
}
