"""Invented fragility models in early NRML 0.4."""

from pathlib import Path

SHARED = (Path(__file__).parents[1] / "cases/files/f1-nrml04-shared-levels.xml").read_text()
IML = '<IML IMT="PGA" imlUnit="g">0.1 0.5 2.0</IML>'
TAXONOMY = "<taxonomy>M1</taxonomy>"
IN_CM = '<IML IMT="PGA" imlUnit="cm/s2" noDamageLimit="49.03325">98.0665 490.3325 1961.33</IML>'


def discrete(shared=IML, own=""):
    return SHARED.replace(IML, shared).replace(TAXONOMY, TAXONOMY + own)


def continuous(model="", shared="", ffs='type="lognormal"', own=""):
    """Means of 1 to 5 with a deviation of three quarters of each, so the medians are 0.8 to 4."""
    curves = "".join(
        f'<ffc ls="{state}"><params mean="{mean}" stddev="{0.75 * mean}"/></ffc>'
        for mean, state in reversed(list(enumerate("abcde", 1)))
    )
    return (
        f'<nrml><fragilityModel format="continuous" {model}>{shared}<limitStates>a b c d e'
        f"</limitStates><ffs {ffs}>{TAXONOMY}{own}{curves}</ffs></fragilityModel></nrml>"
    )
