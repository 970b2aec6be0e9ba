"""What stops when parts of a system are lost, for many losses at once."""

from collections.abc import Iterable, Mapping, Sequence

from reliability.core.logic.structure import Name, Parity, Vote


def failures(rules: Mapping[Name, Vote | Parity], losses: Sequence[Iterable[str]]) -> dict[Name, int]:
    """For each rule, and each part that is ever lost, an integer whose bit i says that it has failed under loss i."""
    always = (1 << len(losses)) - 1
    failed: dict[Name, int] = {}
    for bit, loss in enumerate(losses):
        for part in loss:
            failed[part] = failed.get(part, 0) | 1 << bit
    for name, rule in rules.items():
        operands = [failed.get(operand, 0) for operand in rule.operands]
        if isinstance(rule, Vote):
            failed[name] = at_least(rule.need, operands, always)
        else:
            failed[name] = always if rule.even else 0
            for operand in operands:
                failed[name] ^= operand
    return failed


def at_least(need: int, operands: Sequence[int], always: int) -> int:
    """The bits that are set in `need` or more of the operands."""
    reached = [always] + [0] * need
    for taken, operand in enumerate(operands, 1):
        # Only counts that the operands still to come can raise to `need` are kept.
        for count in range(min(taken, need), max(0, need - (len(operands) - taken) - 1), -1):
            reached[count] |= reached[count - 1] & operand
    return reached[need]
