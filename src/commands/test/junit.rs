//! The results as JUnit XML. Its times are chip time, so that the file is the same on every run.

use wtasm_diag::{Format, Renderer, Sources};

use super::suite::{Run, title, total_time};
use crate::firmware::Firmware;

pub fn to_xml(runs: &[Run<'_>], firmware: &Firmware, sources: &Sources) -> String {
    let totals = |runs: &[Run<'_>]| {
        let failures = runs.iter().filter(|run| run.failure.is_some()).count();
        let time = firmware.chip.seconds(total_time(runs));
        format!(r#"tests="{}" failures="{failures}" errors="0" time="{time:.3}""#, runs.len())
    };
    let mut renderer = Renderer::new(Format::Human, false);
    let mut xml = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    xml += &format!("<testsuites name=\"{}\" {}>\n", attribute(&firmware.name), totals(runs));
    for runs in
        runs.chunk_by(|first, second| first.scenario.location.file() == second.scenario.location.file())
    {
        let file = attribute(&sources.stable_name(runs[0].scenario.location.file()));
        xml += &format!("  <testsuite name=\"{file}\" {}>\n", totals(runs));
        for run in runs {
            xml += &format!(
                r#"    <testcase name="{}" classname="{file}" file="{file}" line="{}" time="{:.3}""#,
                attribute(&title(run.scenario, run.reading)),
                sources.position(run.scenario.location).map_or(1, |position| position.line),
                firmware.chip.seconds(run.ran_for),
            );
            xml += &run.failure.as_ref().map_or("/>\n".into(), |failure| {
                let (message, text) = (attribute(&failure.message), escape(&renderer.render(failure, sources)));
                let code = failure.code;
                format!(">\n      <failure type=\"{code}\" message=\"{message}\">{text}</failure>\n    </testcase>\n")
            });
        }
        xml += "  </testsuite>\n";
    }
    xml + "</testsuites>\n"
}

fn attribute(text: &str) -> String {
    escape(text).replace('\n', "&#10;").replace('\t', "&#9;")
}

/// XML has no way at all to hold most control characters.
fn escape(text: &str) -> String {
    let is_forbidden = |found: char| {
        found.is_control() && !"\n\t".contains(found) || matches!(found, '\u{FFFE}' | '\u{FFFF}')
    };
    let text = text.replace(is_forbidden, "\u{FFFD}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
