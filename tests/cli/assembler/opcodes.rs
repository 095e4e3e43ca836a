//! Every mnemonic in every addressing mode, beside ca65.

use super::{CONFIG, has_ca65, peer_build};
use crate::support::Sandbox;

const MNEMONICS: &str = "adc and asl bcc bcs beq bit bmi bne bpl brk bvc bvs clc cld cli clv cmp cpx cpy dec dex dey eor \
    inc inx iny jmp jsr lda ldx ldy lsr nop ora pha php pla plp rol ror rti rts sbc sec sed sei sta stx sty tax tay tsx \
    txa txs tya";
const OPERANDS: [&str; 13] = [
    "", "a", "#$12", "$12", "$12,x", "$12,y", "$1234", "$1234,x", "$1234,y", "($1234)", "($12,x)", "($12),y",
    "*+4",
];

#[test]
fn the_modes_that_exist_are_the_151_of_the_nmos_6502() {
    let is_branch = |mnemonic: &str| mnemonic.starts_with('b') && !["bit", "brk"].contains(&mnemonic);
    let lines = MNEMONICS.split_whitespace().flat_map(|mnemonic| {
        let operands =
            OPERANDS.iter().filter(move |operand| !is_branch(mnemonic) || !operand.starts_with('$'));
        operands.map(move |operand| format!(" {mnemonic} {operand}\n .align 4\n"))
    });
    let lines: Vec<_> = lines.collect();
    let sandbox = Sandbox::new();
    sandbox.write("link.cfg", CONFIG.replace("CODE:     load = ROM,", "CODE: load = ROM, align = 4,"));
    let (mut accepted, mut refused) = (String::new(), String::new());
    // A run stops at a hundred errors.
    for batch in lines.chunks(90) {
        sandbox.write("main.s", batch.concat());
        let errors = sandbox.wtasm("asm main.s --message-format json").records("diagnostic");
        for (index, line) in batch.iter().enumerate() {
            let is_refused = errors.iter().any(|error| error["line"] == 2 * index + 1);
            *(if is_refused { &mut refused } else { &mut accepted }) += line;
        }
    }
    sandbox.write("main.s", accepted).wtasm("build main.s --config link.cfg -o out.bin").succeeds();
    let bytes = sandbox.read("out.bin");
    let opcodes: std::collections::BTreeSet<_> = bytes.iter().step_by(4).collect();
    assert_eq!(opcodes.len(), 151);
    if has_ca65() {
        assert_eq!(peer_build(&sandbox, &["main.s"], ""), Ok(bytes));
        for line in refused.lines().step_by(2) {
            assert!(
                peer_build(sandbox.write("main.s", line), &["main.s"], "").is_err(),
                "ca65 accepts `{line}`"
            );
        }
    }
}
