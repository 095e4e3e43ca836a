//! Follows the tutorial: makes its edits, runs its commands and compares what they print.

use std::path::PathBuf;

use crate::manual::{Fence, Page};
use crate::support::{Sandbox, WTASM};

struct Reader {
    sandbox: Sandbox,
    folder: PathBuf,
    commands_run: usize,
}

impl Reader {
    fn follow(&mut self, fence: &Fence<'_>) {
        let file = fence.file.map(|file| self.folder.join(file).display().to_string());
        match (fence.language, file) {
            ("console", None) => fence.body.split("$ ").skip(1).for_each(|command| self.type_in(command)),
            ("diff", Some(file)) => {
                self.sandbox.edit(&file, &side(fence.body, '-'), &side(fence.body, '+'));
            }
            (_, Some(file)) => {
                self.sandbox.write(&file, fence.body);
            }
            (language, None) => panic!("nothing to do with a `{language}` block"),
        }
    }

    /// A command's line, and the lines that it prints. It fails if they show an error.
    fn type_in(&mut self, transcript: &str) {
        let (command, output) = transcript.split_once('\n').unwrap();
        if let Some(folder) = command.strip_prefix("cd ") {
            return self.folder.push(folder);
        }
        let script = format!("cd \"./$1\" && \"$0\" {}", command.strip_prefix("wtasm ").unwrap());
        let run = self.sandbox.run("sh", &["-c", &script, WTASM, self.folder.to_str().unwrap()]);
        run.exits(output.contains("error[").into());
        for piece in output.lines().flat_map(|line| line.split("...")) {
            run.says(piece);
        }
        self.commands_run += 1;
    }
}

/// The lines of a diff that have this mark or none.
fn side(diff: &str, mark: char) -> String {
    diff.split_inclusive('\n').filter_map(|line| line.strip_prefix([mark, ' '])).collect()
}

#[test]
fn the_tutorial_works_as_written() {
    let page = Page::open("tutorial.md");
    let mut reader = Reader { sandbox: Sandbox::new(), folder: PathBuf::new(), commands_run: 0 };
    page.fences().for_each(|fence| reader.follow(&fence));
    assert_eq!(reader.commands_run, page.text.matches("$ wtasm ").count());
    assert_eq!(reader.sandbox.read("monitor/build/monitor.bin").len(), 16384);
}
