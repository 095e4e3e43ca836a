//! `budget-exceeded`: limits that a project sets itself, below those of the chip.

use toml::Spanned;
use wtasm_diag::codes::BUDGET_EXCEEDED;
use wtasm_diag::{Diagnostic, Location};
use wtasm_emu_check::analysis::{Analysis, Handler};

use super::summary::rom_used;
use crate::firmware::Firmware;

// The manifest's `[budgets]` section, and the flags that beat it.
#[derive(Clone, Default, serde::Deserialize, clap::Args)]
#[serde(deny_unknown_fields)]
#[command(next_help_heading = "Budgets")]
pub struct Budgets {
    /// The most bytes of ROM
    #[arg(long = "max-rom", value_name = "N", value_parser = parse_limit)]
    rom: Option<Spanned<u64>>,
    /// The most bytes of RAM for variables
    #[arg(long = "max-ram", value_name = "N", value_parser = parse_limit)]
    ram: Option<Spanned<u64>>,
    /// The most bytes of stack, interrupts included
    #[arg(long = "max-stack", value_name = "N", value_parser = parse_limit)]
    stack: Option<Spanned<u64>>,
    /// The most cycles for one run of the INT0 handler
    #[arg(long = "max-int0-cycles", value_name = "N", value_parser = parse_limit)]
    int0_cycles: Option<Spanned<u64>>,
    /// The most cycles for one run of the INT1 handler
    #[arg(long = "max-int1-cycles", value_name = "N", value_parser = parse_limit)]
    int1_cycles: Option<Spanned<u64>>,
}

fn parse_limit(text: &str) -> Result<Spanned<u64>, String> {
    let number = match (text.strip_prefix("0x").or(text.strip_prefix('$')), text.strip_suffix(['K', 'k'])) {
        (Some(digits), _) => u64::from_str_radix(digits, 16).ok(),
        (_, Some(digits)) => digits.parse::<u64>().ok().and_then(|count| count.checked_mul(1024)),
        _ => text.parse().ok(),
    };
    number
        .map(|number| Spanned::new(0..0, number))
        .ok_or_else(|| "write a number such as 3500, 0xE00 or 4K".into())
}

/// One limit, and the manifest's line if it comes from there.
struct Budget {
    most: u64,
    set_at: Option<Location>,
}

impl Budget {
    /// `used` is missing where there is no bound, which can't be shown to fit.
    fn check(&self, what: &str, used: Option<u64>, unit: &str) -> Option<Diagnostic> {
        let most = self.most;
        let (message, help) = match used {
            Some(used) if used <= most => return None,
            Some(used) => (
                format!("{what} {used} {unit}, {} over the budget of {most}", used - most),
                "use less, or raise the budget",
            ),
            None => (
                format!("{what} an unknown number of {unit}, so the budget of {most} can't be shown to hold"),
                "remove what keeps it from having a bound, or remove the budget",
            ),
        };
        Some(Diagnostic::new(BUDGET_EXCEEDED, message).maybe_at(self.set_at).help(help))
    }

    fn check_handler(&self, handler: &Handler) -> Option<Diagnostic> {
        let what = format!("the {} handler can take", handler.vector.name().to_uppercase());
        let exceeded =
            self.check(&what, handler.cycles.map(|cycles| cycles.0), "cycles")?.address(handler.address);
        let remark =
            if handler.cycles.is_some() { "the handler starts here" } else { "no end is known from here" };
        Some(match handler.location {
            Some(location) => exceeded.maybe_at(self.set_at.or(Some(location))).label(location, remark),
            None => exceeded.note(format!("{}: {remark}", handler.address)),
        })
    }
}

pub(super) fn check(firmware: &Firmware, analysis: &Analysis, flags: &Budgets) -> Vec<Diagnostic> {
    let budget = |pick: fn(&Budgets) -> &Option<Spanned<u64>>| {
        let from_flag = pick(flags).as_ref().map(|most| Budget { most: *most.get_ref(), set_at: None });
        from_flag.or_else(|| {
            let project = firmware.project.as_ref()?;
            let most = pick(&project.manifest.budgets).as_ref()?;
            Some(Budget { most: *most.get_ref(), set_at: Some(project.location(most)) })
        })
    };
    let (stack, [int0, int1]) = (&analysis.stack, &analysis.handlers);
    let exceeded = [
        budget(|all| &all.rom).and_then(|most| {
            most.check("code and data take", Some(rom_used(firmware) as u64), "bytes of ROM")
        }),
        budget(|all| &all.ram).and_then(|most| {
            most.check("the variables take", Some(analysis.variable_bytes as u64), "bytes of RAM")
        }),
        budget(|all| &all.stack)
            .and_then(|most| most.check("the stack can take", stack.bound.map(|bytes| bytes as u64), "bytes"))
            .map(|exceeded| exceeded.note(stack.describe_chain())),
        budget(|all| &all.int0_cycles).and_then(|most| most.check_handler(int0)),
        budget(|all| &all.int1_cycles).and_then(|most| most.check_handler(int1)),
    ];
    exceeded.into_iter().flatten().collect()
}
