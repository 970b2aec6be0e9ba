"""System studies to and from other files: Open-PSA models, and lists of elements."""

from collections import Counter
from collections.abc import Hashable, Sequence
from pathlib import PurePath

from reliability.core.formula import Call, Term
from reliability.core.life.standard import Exponential, Weibull
from reliability.core.logic.structure import Name, Parity, Vote
from reliability.errors import InputError, within
from reliability.formats.documents import Document
from reliability.formats.open_psa.read import SETTINGS, read_open_psa
from reliability.formats.open_psa.write import Expression, FaultTree, write_open_psa
from reliability.studies.base import wording
from reliability.studies.base.context import Context, Sources
from reliability.studies.system.elements import Elements, Known
from reliability.studies.system.inputs import SystemStudy
from reliability.studies.system.logic import structure_of
from reliability.studies.system.model import model_of


def with_files(document: Document, sources: Sources) -> Document:
    if not isinstance(document.get("elements"), str):
        return with_open_psa(document, sources)
    from reliability.studies.system.element_table import with_element_file

    if document.get("open_psa") is not None:
        raise InputError("Give either a file of elements or Open-PSA files, not both.", "elements")
    return with_element_file(document, sources)


def with_open_psa(document: Document, sources: Sources) -> Document:
    """The study with its files' model written in. What the study itself says wins, name by name."""
    paths = document.get("open_psa")
    if paths is None:
        return document
    with within("open_psa"):
        paths = [paths] if isinstance(paths, str) else paths
        if not isinstance(paths, list) or not all(isinstance(path, str) for path in paths):
            raise InputError("Should be a list of paths.")
        merged = read_open_psa((PurePath(path).name, sources.file(path)) for path in paths)
    for key, value in document.items():
        merged[key] = merged[key] | value if isinstance(value, dict) and isinstance(merged.get(key), dict) else value
    del merged["open_psa"]
    return merged


def export_open_psa(study: SystemStudy, context: Context) -> bytes:
    """Warns only of what the format loses, not of the model itself."""
    elements = Elements(study, Context(context.sources))
    model = model_of(structure_of(study, elements.context), elements)
    settings = {key: getattr(study, key) for key in SETTINGS} | {"top": model.structure.top}
    tree = FaultTree({key: value for key, value in settings.items() if value is not None})
    tree.descriptions = {
        name: item.description for name, item in (study.elements | study.logic).items() if item.description
    }
    tree.parameters = {name: _expression(term) for name, term in elements.formulas.terms.items()}
    for name, rule in model.structure.plain.items():
        _add_gate(tree, name, rule)
    if model.structure.top not in tree.gates:
        tree.gates["whole", 0] = ("or", [model.structure.top])
    frozen: list[str] = []
    for name, known in (model.elements | {name: model.events[name] for name in model.structure.standbys}).items():
        if name in study.elements and (state := study.elements[name].state):
            tree.houses[name] = state == "failed"
        elif name in model.events:
            exact = _probability(name, known, elements, tree) if name in study.elements else None
            tree.events[name] = known.figure.failure if exact is None else exact
            frozen += [f"'{name}'"] * (exact is None)
    if frozen:
        context.warn(
            f"The format has no law for {wording.listed(frozen)}: "
            "only the value at the study's time is written, with no uncertainty."
        )
    for name, group in study.common_cause.items():
        probability, *_ = (tree.events.pop(member) for member in group.members)
        factors = [_expression(elements.formulas.parse(str(factor))) for factor in group.factors]
        tree.groups[name] = (group.model, group.members, probability, factors)
    return write_open_psa(tree)


def _add_gate(tree: FaultTree, name: Name, rule: Vote | Parity) -> None:
    """The format allows no operand twice in a gate, and its XOR takes two."""

    def helper(gate: tuple[str | int, Sequence[Hashable]]) -> Hashable:
        tree.gates[key := ("gate", len(tree.gates))] = gate
        return key

    def vote(need: int, operands: list[Hashable]) -> tuple[str | int, Sequence[Hashable]]:
        if need in (1, len(operands)):
            return "or" if need == 1 else "and", list(dict.fromkeys(operands))
        ((repeated, times),) = Counter(operands).most_common(1)
        if times == 1:
            return need, operands
        rest = [operand for operand in operands if operand != repeated]
        with_it = repeated if times >= need else helper(("and", [repeated, helper(vote(need - times, rest))]))
        return "or", [with_it, *([helper(vote(need, rest))] if need <= len(rest) else [])]

    operands: list[Hashable] = list(rule.operands)
    if isinstance(rule, Parity):
        operands = [helper(("or", [own])) if own in operands[:place] else own for place, own in enumerate(operands)]
        while len(operands) > 2 - rule.even:
            operands = [helper(("xor", operands[:2])), *operands[2:]]
        tree.gates[name] = ("not" if rule.even else "xor", operands)
    elif operands:
        tree.gates[name] = vote(rule.need, operands)
    else:
        tree.houses[name] = True


def _expression(term: Term) -> Expression:
    return (term.name, [_expression(argument) for argument in term.arguments]) if isinstance(term, Call) else term


def _probability(name: str, known: Known, elements: Elements, tree: FaultTree) -> Expression | None:
    """The element's figure in the format's own laws, or None if it has no such law."""
    study, chain = elements.study, elements.chain(name)
    element = study.elements[chain[-1]]
    repair = (
        next((time for link in chain if (time := study.elements[link].repair)), None)
        if study.measure == "availability"
        else None
    )

    def drawn(expression: Expression) -> Expression:
        """Elements like each other share one draw, which the format says with a parameter."""
        if not any(other.like == chain[-1] for other in study.elements.values()):
            return expression
        tree.parameters[f"figure of {chain[-1]}"] = expression
        return f"figure of {chain[-1]}"

    def at_rate(rate: Expression) -> Expression:
        return ("glm", [0.0, rate, 1 / repair, "time"]) if repair else ("exponential", [rate, "time"])

    if known.belief:
        return drawn(("beta_deviate", [known.belief.failures, known.belief.successes]))
    if element.tested and element.tested.time:
        return at_rate(drawn(("gamma_deviate", [element.tested.failures + 0.5, 1 / element.tested.time])))
    if element.error_factor and known.figure.draws:
        return drawn(("lognormal_deviate", [known.figure.failure, element.error_factor, 0.95]))
    if element.expression:
        return drawn(_expression(elements.formulas.parse(element.expression)))
    if isinstance(element.life, Exponential):
        return at_rate(element.life.rate)
    if isinstance(element.life, Weibull):
        return "weibull", (element.life.scale, element.life.shape, 0.0, "time")
    return None if element.life or element.fit else known.figure.failure
