//! Keeps a few paths apart where they meet, and merges the rest.

use super::state::State;

/// The paths that are followed apart at one place, each with the block that it came from.
#[derive(Debug, Default)]
pub(crate) struct Paths(Vec<Path>);

#[derive(Debug)]
pub(crate) struct Path {
    pub state: State,
    pub came_from: Option<usize>,
    signature: Option<u64>,
}

impl Paths {
    /// Merges the state into one like it, or into the last of its shape if there are `most` already.
    pub fn add(&mut self, state: State, came_from: Option<usize>, most: usize) {
        let signature = (!self.0.is_empty()).then(|| state.signature());
        let alike = self.0.iter_mut().filter(|path| path.state.has_shape_of(&state));
        for (index, path) in alike.enumerate() {
            if index + 1 >= most
                || Some(*path.signature.get_or_insert_with(|| path.state.signature())) == signature
            {
                return path.state.join(&state);
            }
        }
        if self.0.is_empty() {
            // Most places see one path, and the default of four is too large for the allocator's quick lists.
            self.0.reserve_exact(2);
        }
        self.0.push(Path { state, came_from, signature });
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn finish(mut self) -> Vec<Path> {
        for index in 1..self.0.len() {
            if let [.., before, path] = &mut self.0[..=index] {
                path.state.contrast(&before.state);
                before.state.contrast(&path.state);
            }
        }
        self.0
    }
}
