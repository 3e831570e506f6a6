import json

from app.core.input_checks import validate
from app.studies.masonry.inputs import MasonryInput
from benchmarks import masonry
from benchmarks.masonry_agreement import for_the_peer
from benchmarks.masonry_buildings import regular, with_candidates


def test_the_masonry_benchmark_counts_the_pushes_that_both_sides_make():
    building = regular(4, 4)
    answer = json.loads(masonry.answer(json.dumps(with_candidates(building, 4))))
    assert len(answer["pushes"]) * len(answer["shear_spans"]) == masonry.PUSHES
    assert answer["search"]["sets_tried"] == 2**4

    springs = for_the_peer(validate(MasonryInput, building), [0.5, 1, "cantilever"])["springs"]
    assert springs.shape == (3, 3, 2, 5, 40)
    assert (springs > 0).all()
