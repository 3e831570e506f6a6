"""Pages as a browser without JavaScript sees them, and their forms as it sends them."""

import io
from dataclasses import dataclass, field
from html.parser import HTMLParser

import pytest
from pypdf import PdfReader

on_one_database = pytest.mark.parametrize("kind", ["sqlite"])
"""For tests whose outcome no database has a say in."""

LIVE = {"HX-Request": "true"}

TYPED = {
    "name": "Büro & Co. #1",
    "importance_class": "I",
    "remaining_life_years": "50 Jahre",
    "occupancy": "21",
    "alpha_eff": "30 %",
    "replacement_value": "8'000'000",
    "variants.0.name": "Walls",
    "variants.0.alpha_int": "0,8",
    "variants.0.cost": "Fr. 150'000.–",
}
"""Table 1 of Duvernay (2021), as somebody in Switzerland types it."""


@dataclass
class Form:
    method: str
    action: str
    inputs: dict = field(default_factory=dict)


class Page(HTMLParser):
    def __init__(self, response):
        super().__init__()
        self.status, self.url = response.status_code, response.url
        self.forms, self.links, self.tags = [], [], set()
        self.errors = {}
        """The message beside each field that has one, by the field's id."""
        self._words, self._open, self._name, self._inert = [], None, None, False
        self.feed(response.text)
        self.text = " ".join(" ".join(self._words).split())

    def form(self, action=None, having=None):
        [found] = [
            form
            for form in self.forms
            if action in (None, form.action) and (having is None or having in form.inputs)
        ]
        return found

    @property
    def workbench(self):
        return self.form(having="importance_class")

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        self.tags.add(tag)
        self._inert |= tag == "template"
        if self._inert:
            return
        if tag == "form":
            here = self.url.raw_path.decode()
            self.forms.append(Form(attrs.get("method", "get"), attrs.get("action", here)))
        elif tag == "a":
            self.links.append(attrs["href"])
        elif tag == "p" and attrs.get("id", "").startswith("error-"):
            self._open = self.errors, attrs["id"].removeprefix("error-")
        elif self.forms:
            self._control(self.forms[-1].inputs, tag, attrs)

    def _control(self, inputs, tag, attrs):
        if tag in ("input", "textarea", "select") and "name" not in attrs:
            self._name = None  # it serves a script, and is not sent
        elif tag == "input" and (attrs.get("type") != "checkbox" or "checked" in attrs):
            inputs[attrs["name"]] = attrs.get("value", "").replace("\n", "")
        elif tag == "textarea":
            inputs[attrs["name"]] = ""
            self._open = inputs, attrs["name"]
        elif tag == "select":
            self._name = attrs["name"]
        elif tag == "option" and self._name and ("selected" in attrs or self._name not in inputs):
            inputs[self._name] = attrs["value"]

    def handle_endtag(self, tag):
        self._inert &= tag != "template"
        if tag in ("p", "textarea"):
            self._open = None

    def handle_data(self, data):
        if self._inert:
            return
        self._words.append(data)
        if self._open:
            texts, key = self._open
            texts[key] = texts.get(key, "") + data


def visit(person, path, **options):
    return Page(person.browser.get(path, **options))


def send(person, form, typed=None, **options):
    """The page that follows when `form` is submitted with `typed` filled in."""
    texts = {k: text.replace("\n", "\r\n") for k, text in (form.inputs | (typed or {})).items()}
    if form.method == "get":
        return visit(person, form.action, params=texts, **options)
    return Page(person.browser.post(form.action, data=texts, **options))


def is_signed_in(person):
    return visit(person, "/account").url.path == "/account"


def pdf_text(response):
    assert (response.status_code, response.headers["content-type"]) == (200, "application/pdf")
    text = " ".join(page.extract_text() for page in PdfReader(io.BytesIO(response.content)).pages)
    return " ".join(text.replace("\u200b", "").split())


def errors(response):
    """The message for each field that a 422 problem document names."""
    assert response.status_code == 422, response.text
    assert response.headers["content-type"] == "application/problem+json"
    return {error["field"]: error["message"] for error in response.json()["errors"]}


def with_described_variants(count):
    """The inputs of a quick check whose address is long: about 600 characters a variant."""
    variant = {"alpha_int": "0.8", "cost": "150000", "description": "Wände verstärken. " * 18}
    return TYPED | {
        f"variants.{row}.{name}": text
        for row in range(count)
        for name, text in {"name": f"Walls {row + 1}", **variant}.items()
    }
