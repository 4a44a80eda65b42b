"""The arithmetic on boxes agrees with arrays of flags."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from openpmd_runtime.formats import boxes

SHAPE = (4, 5, 3)
BOXES = st.tuples(*(st.lists(st.integers(0, n), min_size=2, max_size=2) for n in SHAPE)).map(
    lambda axes: tuple(slice(min(ends), max(ends), 1) for ends in axes)
)


def coverage(some):
    counts = np.zeros(SHAPE, int)
    for box in some:
        counts[box] += 1
    return counts


@settings(max_examples=60)
@given(st.lists(BOXES | st.just(boxes.whole(SHAPE)), max_size=5), BOXES, st.integers(1, 3))
def test_regions(given_boxes, selected, step):
    flags = coverage(given_boxes) > 0
    regions = boxes.disjoint(given_boxes, SHAPE)
    assert np.array_equal(coverage(regions), flags)
    assert np.array_equal(coverage(boxes.boxes_where(flags)), flags)
    selected = tuple(slice(part.start, part.stop, step) for part in selected)
    assert np.array_equal(boxes.outside(regions, selected), ~flags[selected])
    element = boxes.element_outside(regions, SHAPE)
    assert flags.all() if element is None else flags[element].tolist() == [[[False]]]


@settings(max_examples=40)
@given(BOXES, st.integers(1, 40), st.none() | st.tuples(*[st.integers(1, 6)] * 3))
def test_slabs_cover_a_region_once_and_join_again(region, limit, chunks):
    slabs = list(boxes.slabs_in(region, limit, chunks))
    assert np.array_equal(coverage(slabs), coverage([region]))
    assert all(coverage([slab]).sum() <= limit * (4 if chunks else 1) for slab in slabs)
    assert boxes.joined(slabs) == ([region] if slabs else [])
