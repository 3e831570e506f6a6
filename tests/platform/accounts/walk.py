"""A valid request for every route of the application, and each place in it that takes an id."""

import io
import re
import zipfile
from copy import deepcopy
from dataclasses import dataclass, field
from itertools import pairwise

from fastapi import params
from fastapi.dependencies.utils import get_flat_params
from fastapi.routing import iter_route_contexts

from app.platform.web.csrf import csrf_token
from app.platform.web.sign_in import COOKIE
from tests.support.pages import Page, pdf_text, visit
from tests.support.world import BODIES, FILE, FILES, IN_THE_ADDRESS, TYPED, WHOLE_NUMBERS

API = "/api/v1"


@dataclass
class Call:
    method: str
    route: str
    parts: dict = field(default_factory=lambda: {"path": {}, "query": {}})
    """Also "json" or "form", if there is a body."""
    places: list = field(default_factory=list)
    """The way through `parts` to each id, such as ("query", "plan_id")."""
    with_file: bool = False

    def __str__(self):
        return f"{self.method} {self.route}"

    @property
    def is_api(self):
        return self.route.startswith(API)

    @property
    def in_path(self):
        return [place for place in self.places if place[0] == "path"]

    @property
    def ids(self):
        """The places, without the words in a path, such as a study's method or a curve's key."""
        return [place for place in self.places if place[0] != "path" or _is_id(place[1])]

    def having(self, places, id_for):
        """A copy with other ids. A list on the way to one gets an entry if it has none."""
        changed = deepcopy(self)
        for place in places:
            holder = changed.parts
            for step, following in pairwise(place):
                if step == 0:
                    holder[:] = holder or [{}]
                elif not holder.get(step):
                    holder[step] = [] if following == 0 else {}
                holder = holder[step]
            holder[place[-1]] = id_for(place[-1].rpartition(".")[2])
        return changed

    def send(self, person, *, csrf=None):
        """The person's cookie is the same afterwards, even if this signs them out."""
        path, cookies = self.route.format(**self.parts["path"]), person.browser.cookies
        options = {"params": self.parts["query"], "follow_redirects": False}
        if self.with_file:
            options["files"] = {"file": ("table.csv", FILES.get(self.route, FILE))}
        if self.is_api:
            body = {"json": self.parts.get("json"), "data": self.parts.get("form")}
            return person.api.request(self.method, path.removeprefix(API), **body, **options)
        if COOKIE not in cookies:
            person.browser.get("/sign-in")
        cookie = cookies[COOKIE]
        if self.method != "GET":
            proof = csrf_token(cookie) if csrf is None else csrf
            options["data"] = self.parts["form"] | {"csrf": proof}
        answer = person.browser.request(self.method, path, **options)
        cookies.clear()
        cookies[COOKIE] = cookie
        return answer


def calls_of(app, world):
    """Each is about the world's own things."""
    calls = [
        _call(app, route, method)
        for route in iter_route_contexts(app.routes)
        for method in sorted((route.methods or set()) - {"HEAD"})
    ]
    pages = [call for call in calls if not call.is_api]
    forms = [
        form
        for call in pages
        if call.method == "GET"
        and not re.search(r"\.\w+$", call.route)
        and (answer := call.having(call.places, world.id_for).send(world.owner))
        for form in Page(answer).forms
        if form.method == "post"
    ]
    forms += [form for path in world.further_pages for form in visit(world.owner, path).forms]
    for call in pages:
        if call.method != "GET":
            address = call.route.format(**{name: world.id_for(name) for _, name in call.in_path})
            found = (form.inputs for form in forms if form.action.partition("?")[0] == address)
            inputs = {name: text for inputs in found for name, text in inputs.items()}
            call.parts["form"] = {k: v for k, v in inputs.items() if k != "file"} | TYPED
            call.places += [("form", name) for name in inputs if _is_id(name)]
    return [call.having(call.places, world.id_for) for call in calls]


def text_of(answer):
    """All that an answer says, also within a PDF or a workbook."""
    if answer.content.startswith(b"%PDF"):
        body = pdf_text(answer)
    elif answer.content.startswith(b"PK"):
        archive = zipfile.ZipFile(io.BytesIO(answer.content))
        body = str([archive.read(name) for name in archive.namelist()])
    else:
        body = answer.text
    return f"{answer.headers.multi_items()} {body}".lower()


def _is_id(name):
    return name.endswith(("_id", "_ids"))


def _call(app, route, method):
    call = Call(method, route.path, with_file=hasattr(route.endpoint, "body_limit"))
    call.parts["query"] |= IN_THE_ADDRESS.get(route.path, {})
    call.places = [("path", name) for name in re.findall(r"{(\w+)}", route.path)]
    for parameter in get_flat_params(route.dependant) if hasattr(route, "dependant") else ():
        name, info = parameter.alias, parameter.field_info
        if ("path", name) in call.places or isinstance(info, params.Header):
            continue
        if _is_id(name) or WHOLE_NUMBERS.get(name):
            call.places.append(("query", name))
        elif info.annotation in (int, int | None):
            assert name in WHOLE_NUMBERS, f"{call}: add {name!r} to WHOLE_NUMBERS in world.py."
    document = app.openapi()
    body = document["paths"].get(route.path, {}).get(method.lower(), {}).get("requestBody", {})
    for media_type, content in body.get("content", {}).items():
        part = "json" if media_type == "application/json" else "form"
        call.with_file = part == "form"
        call.parts[part] = {} if call.with_file else _example(call, content, document)
        call.places += _id_places(content["schema"], document, (part,))
    return call


def _resolved(schema, document):
    name = schema.get("$ref", "").rpartition("/")[2]
    return document["components"]["schemas"][name] if name else schema


def _example(call, content, document):
    schema = _resolved(content["schema"], document)
    examples = [example["value"] for example in content.get("examples", {}).values()]
    if call.route in BODIES:
        return BODIES[call.route]
    if whole := examples or schema.get("examples"):
        return whole[0]
    required = {name: schema["properties"][name] for name in schema.get("required", ())}
    lacking = [name for name, part in required.items() if "examples" not in part]
    assert not lacking, f"{call}: give the schema examples for {lacking}, or add to BODIES."
    return {name: part["examples"][0] for name, part in required.items()}


def _id_places(schema, document, place):
    schema = _resolved(schema, document)
    for choice in (*schema.get("anyOf", ()), *schema.get("oneOf", ())):
        yield from _id_places(choice, document, place)
    if "items" in schema:
        yield from _id_places(schema["items"], document, (*place, 0))
    for name, part in schema.get("properties", {}).items():
        yield from [(*place, name)] if _is_id(name) else _id_places(part, document, (*place, name))
