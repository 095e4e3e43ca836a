//! Runs scenarios on all cores, and prints their results in order as they come in.

use std::collections::{BTreeMap, HashSet};
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;

use serde_json::json;
use wtasm_chip::wt6804::Font;
use wtasm_chip::{Chip, Cycles};
use wtasm_diag::{Code, Diagnostic};
use wtasm_emu_check::emulator::{Bench, ChipTime, Coverage, Scenario, Verdict};

use crate::board::{progress_bar, reading_name};
use crate::session::Session;

/// Cases of one scenario tend to fail alike, so only so many are shown in full.
const MOST_FAILURES_SHOWN: usize = 3;

pub struct Suite<'a> {
    pub runs: Vec<Run<'a>>,
    pub coverage: Coverage,
    pub screenshots: BTreeMap<PathBuf, Vec<u8>>,
    /// The code and address of each warning shown: every run that comes there repeats it.
    warned: HashSet<(Code, Option<u16>)>,
}

/// One case of a scenario under one reading of INT0.
pub struct Run<'a> {
    pub scenario: &'a Scenario,
    /// Named only if there are two.
    pub reading: Option<&'static str>,
    pub ran_for: Cycles,
    pub failure: Option<Diagnostic>,
}

impl<'a> Suite<'a> {
    pub fn run(
        scenarios: &'a [Scenario],
        benches: &[Bench<'_>],
        font: &Font,
        blesses: bool,
        session: &mut Session,
    ) -> Self {
        let jobs: Vec<_> = scenarios
            .iter()
            .flat_map(|scenario| benches.iter().map(move |bench| (scenario, bench)))
            .collect();
        let (coverage, chip) = (Coverage::new(&benches[0]), benches[0].chip);
        let mut suite =
            Self { runs: Vec::new(), coverage, screenshots: BTreeMap::new(), warned: HashSet::new() };
        let (progress, mut printed) = (progress_bar(jobs.len() as u64), 0);
        let play = |&(scenario, bench): &(&Scenario, &Bench<'_>)| scenario.run(bench, font, blesses);
        in_parallel(&jobs, play, |index, verdict| {
            let ((scenario, bench), next) = (jobs[index], jobs.get(index + 1));
            progress.suspend(|| {
                suite.add(scenario, (benches.len() > 1).then(|| reading_name(bench)), verdict, session);
                if next.is_none_or(|(next, _)| next.location != scenario.location) {
                    print_scenario(&suite.runs[std::mem::replace(&mut printed, index + 1)..], chip, session);
                }
            });
            progress.inc(1);
        });
        progress.finish_and_clear();
        let (failed, time) =
            (suite.runs.iter().filter(|run| run.failure.is_some()).count(), total_time(&suite.runs));
        let passed = suite.runs.len() - failed;
        session.print(&format!(
            "\n{passed} passed, {failed} failed, in {} of chip time\n",
            ChipTime::describe(time, chip)
        ));
        session.record("test", || json!({ "passed": passed, "failed": failed, "cycles": time }));
        suite
    }

    pub fn has_passed(&self) -> bool {
        self.runs.iter().all(|run| run.failure.is_none())
    }

    fn add(
        &mut self,
        scenario: &'a Scenario,
        reading: Option<&'static str>,
        verdict: Verdict,
        session: &mut Session,
    ) {
        self.coverage.add(&verdict);
        for (path, png) in verdict.screenshots {
            self.screenshots.entry(path).or_insert(png);
        }
        let warnings =
            verdict.warnings.into_iter().filter(|found| self.warned.insert((found.code, found.address)));
        session.report(warnings.map(|found| with_title(found, scenario, reading))).ok();
        self.runs.push(Run { scenario, reading, ran_for: verdict.ran_for, failure: verdict.failure });
    }
}

fn with_title(found: Diagnostic, scenario: &Scenario, reading: Option<&str>) -> Diagnostic {
    found.note(format!("in `{}`", title(scenario, reading)))
}

/// A case that fails alike under both readings of INT0 is given once.
fn distinct_failures(runs: &[Run<'_>]) -> impl Iterator<Item = Diagnostic> {
    let gist = |run: &Run<'_>| run.failure.as_ref().map(|found| (found.location, found.message.clone()));
    let groups = runs.chunk_by(move |first, second| {
        std::ptr::eq(first.scenario, second.scenario) && gist(first) == gist(second)
    });
    groups.filter_map(|alike| {
        let reading = if alike.len() > 1 { Some("either way") } else { alike[0].reading };
        Some(with_title(alike[0].failure.clone()?, alike[0].scenario, reading))
    })
}

/// The scenario's name, with what tells its runs apart.
pub fn title(scenario: &Scenario, reading: Option<&str>) -> String {
    let details: Vec<_> =
        scenario.case.iter().cloned().chain(reading.map(|name| format!("INT0 {name}"))).collect();
    if details.is_empty() {
        scenario.name.clone()
    } else {
        format!("{} [{}]", scenario.name, details.join(", "))
    }
}

pub fn total_time(runs: &[Run<'_>]) -> Cycles {
    runs.iter().fold(Cycles(0), |time, run| time + run.ran_for)
}

fn print_scenario(runs: &[Run<'_>], chip: &Chip, session: &mut Session) {
    let failed = runs.iter().filter(|run| run.failure.is_some()).count();
    let (scenario, time) = (runs[0].scenario, ChipTime::describe(total_time(runs), chip));
    let file = session.sources.stable_name(scenario.location.file());
    let count = match (failed, runs.len()) {
        (_, 1) => String::new(),
        (0, all) => format!("{all} runs, "),
        (failed, all) => format!("{failed} of {all} runs, "),
    };
    let word = if failed == 0 { "ok" } else { "FAILED" };
    let name = format!("{file}: {}", scenario.name).replace(char::is_control, " ");
    session.print(&format!("{word:<6} {name} ({count}{time})\n"));
    for failure in distinct_failures(runs).take(MOST_FAILURES_SHOWN) {
        session.fail(failure);
    }
    for Run { scenario, reading, ran_for, failure } in runs {
        session.record("scenario", || {
            json!({
                "file": file, "name": scenario.name, "case": scenario.case, "int0": reading,
                "passed": failure.is_none(), "cycles": ran_for,
                "failure": failure.as_ref().map(|found| json!({ "code": found.code.name(), "message": found.message })),
            })
        });
    }
}

/// Does `work` on other threads, and hands the results to `take` in the order of the jobs.
fn in_parallel<J: Sync, R: Send>(jobs: &[J], work: impl Fn(&J) -> R + Sync, mut take: impl FnMut(usize, R)) {
    let (next, (sender, results)) = (AtomicUsize::new(0), mpsc::channel());
    let claim = || Some(next.fetch_add(1, Ordering::Relaxed)).filter(|&index| index < jobs.len());
    let serve = |sender: mpsc::Sender<_>| {
        std::iter::from_fn(claim).try_for_each(|index| sender.send((index, work(&jobs[index])))).ok();
    };
    thread::scope(|scope| {
        let cores = thread::available_parallelism().map_or(1, usize::from).min(jobs.len());
        let spawn = |sender| thread::Builder::new().spawn_scoped(scope, move || serve(sender)).ok();
        if (0..cores).filter_map(|_| spawn(sender.clone())).count() == 0 {
            serve(sender.clone());
        }
        drop(sender);
        let (mut early, mut due) = (BTreeMap::new(), 0);
        for (index, result) in results {
            early.insert(index, result);
            while let Some(result) = early.remove(&due) {
                take(due, result);
                due += 1;
            }
        }
    });
}
