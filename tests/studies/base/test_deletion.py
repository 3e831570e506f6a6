"""Deleting a study that warns. `hundredths` gives a hundredth of its `start`, against 0.30."""

from sqlalchemy import select

from app.portfolios.store.models import Change
from tests.support.pages import send, visit


def add(person, home, name, percent, **more):
    body = {"name": name, "inputs": {"start": percent}} | more
    return f"/studies/{person.create(f'{home}/studies/hundredths', body)['id']}"


def warnings(person, study):
    return person.api.get(f"{study}/deletion-preview").json()["warnings"]


def test_the_confirmation_says_that_a_warning_goes_and_the_history_keeps_it(database, owner, home):
    question = visit(owner, f"{add(owner, home, 'Push', 18)}/delete")
    assert "The study “Push” gives 0.18, less than the 0.30 in use." in question.text
    assert "Deleting the study removes its warning" in question.text
    send(owner, question.form())
    with database.reading() as session:
        noted = session.scalars(select(Change.details).order_by(Change.id.desc())).first()
    assert [noted[key] for key in ("event", "alpha", "in_use")] == ["deleted", 0.18, 0.3]


def test_each_lower_study_warns_and_no_other_does(owner, home):
    add(owner, home, "Least", 10)
    assert "gives 0.20, less than the 0.30" in warnings(owner, add(owner, home, "Hidden", 20))[0]
    variant = add(owner, home, "Walls", 60, describes="Retrofit")
    assert "gives 0.60, less than the 0.80" in warnings(owner, variant)[0]
    assert warnings(owner, add(owner, home, "Higher", 50)) == []
    assert warnings(owner, add(owner, home, "Aside", 20, set_aside="Wrong masses")) == []


def test_the_study_behind_an_outdated_factor_warns_too(owner, home):
    study = add(owner, home, "Push", 50)
    agreed = {"study_version": 1, "building_version": 1, "confirmed": True}
    owner.api.post(f"{study}/adoption", json=agreed).raise_for_status()
    owner.api.put(study, json={"name": "Push", "set_aside": "Wrong masses"})
    assert warnings(owner, study) == [
        "The factor 0.50 is out of date: the study “Push” no longer counts for it.",
        "Deleting the study removes its warning.",
    ]
