from itertools import product

import numpy as np

from reliability.core.decision.methods import kernel


def test_the_kernel_is_the_one_set_that_outranks_the_rest_and_not_itself():
    random = np.random.default_rng(1)
    for _ in range(40):
        order = random.permutation(6)
        outranks = np.triu(random.random((6, 6)) < 0.35, 1)[order][:, order]
        sets = map(np.array, product([False, True], repeat=6))
        (only,) = [inside for inside in sets if (outranks[inside].any(0) == ~inside).all()]
        assert (kernel(outranks) == only).all()


def test_alternatives_in_a_cycle_count_as_one():
    outranks = np.zeros((5, 5), bool)
    outranks[[0, 1, 2, 2, 3], [1, 2, 0, 3, 4]] = True
    assert kernel(outranks).tolist() == [True, True, True, False, True]
