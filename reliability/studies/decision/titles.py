"""What the methods are called."""

from reliability.core.decision.methods import Method

METHOD_TITLES: dict[Method, str] = {
    "weighted_sum": "Weighted sum",
    "maximin": "Maximin",
    "weighted_product": "Weighted product",
    "ideal_point": "Ideal point",
    "lexicographic": "Lexicographic order",
    "dominant_criterion": "Dominant criterion",
    "successive_concessions": "Successive concessions",
    "electre": "ELECTRE",
    "ahp": "AHP",
    "fuzzy": "Fuzzy preference",
    "cost_effectiveness": "Cost-effectiveness",
}


def in_a_sentence(method: Method) -> str:
    title = METHOD_TITLES[method]
    return title if title.isupper() else title.lower()
