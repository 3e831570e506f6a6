import pytest

from app.core.errors import Invalid
from app.core.input_checks import validate
from app.studies.masonry.picture import PlanPicture
from tests.support.masonry import box, run
from tests.support.pictures import jpeg, picture, png, url_of

PNG, JPEG = png(), jpeg()
ACCEPTED = {
    "PNG": url_of("png", PNG),
    "JPEG": url_of("jpeg", JPEG),
    "progressive, after a fill byte": url_of("jpeg", jpeg(frame=b"\xff\xff\xc2")),
    "at both limits": url_of("png", png(4000, 1).ljust(750_000)),
}
REFUSED = {
    "an address": ("/static/icon.svg", "not a PNG or JPEG"),
    "SVG": (url_of("svg+xml", b"<svg/>"), "not a PNG or JPEG"),
    "a PDF called PNG": (url_of("png", b"%PDF-1.7" * 9), "not a PNG or JPEG"),
    "a PNG called JPEG": (url_of("jpeg", PNG), "not a PNG or JPEG"),
    "cut short": (url_of("jpeg", JPEG[:26]), "not a PNG or JPEG"),
    "more than base64": (url_of("png", PNG) + '"ä', "not a PNG or JPEG"),
    "too many bytes": (url_of("png", PNG.ljust(750_001)), "750 kB"),
    "too wide": (url_of("png", png(4001, 1)), "4000 pixels"),
    "too tall": (url_of("jpeg", jpeg(1, 4001)), "4000 pixels"),
}


@pytest.mark.parametrize("case", ACCEPTED)
def test_a_png_or_a_jpeg_is_kept_as_it_came(case):
    assert validate(PlanPicture, picture(ACCEPTED[case])).image == ACCEPTED[case]


@pytest.mark.parametrize("case", REFUSED)
def test_anything_else_is_refused_with_its_cause(case):
    image, words = REFUSED[case]
    with pytest.raises(Invalid) as refusal:
        validate(PlanPicture, picture(image))
    [error] = refusal.value.errors
    assert error.place == ("image",)
    assert words in error.message


def test_it_changes_no_result():
    assert run(box(picture=picture())) == run(box())
