"""An organisation's page: its members for owners, and for everybody a way to leave."""

from fastapi import Request, Response

from app.core.fields import Field, Flag, by_name
from app.core.language.catalog import N_, _
from app.platform.accounts import grants, invitations, organisations, resets
from app.platform.accounts.access import Caller
from app.platform.accounts.schemas import InvitationInput, OneTimeLink, OrganisationName, RoleInput
from app.platform.geodata import switch
from app.platform.jobs import members
from app.platform.routes.account_fields import EMAIL, ROLE
from app.platform.web.forms import Form, Posted
from app.platform.web.responses import redirect, render
from app.platform.web.routing import page_router
from app.platform.web.sign_in import PageCaller, public_url, with_no_store

router = page_router()

_HOME = "/organisations/{organisation_id}"
_MEMBER = _HOME + "/members/{member_id}"
_INVITATION = by_name(EMAIL, ROLE)
_NAME = by_name(Field("name", N_("Name")))
_LOOKUPS = by_name(Flag("enabled", N_("Look-ups")))


@router.get(_HOME)
def organisation_page(
    request: Request, organisation_id: int, caller: PageCaller, saved: bool = False
) -> Response:
    return _page(request, caller, organisation_id, saved=saved)


@router.post(_HOME + "/name")
def rename(request: Request, organisation_id: int, posted: Posted, caller: PageCaller) -> Response:
    organisations.require_owner(caller, organisation_id)
    form = Form(_NAME, posted)
    with form.catching(), caller.writing() as access:
        organisations.rename(access, organisation_id, form.parse(OrganisationName))
        return _saved(organisation_id)
    return _page(request, caller, organisation_id, naming=form)


@router.post(_HOME + "/lookups")
def switch_lookups(
    request: Request, organisation_id: int, posted: Posted, caller: PageCaller
) -> Response:
    organisations.require_owner(caller, organisation_id)
    form = Form(_LOOKUPS, posted)
    with form.catching(), caller.writing() as access:
        switch.choose(access, organisation_id, form.parse(switch.LookupChoice))
        return _saved(organisation_id)
    return _page(request, caller, organisation_id, refused=form)


@router.post(_HOME + "/invitations")
def invite(request: Request, organisation_id: int, posted: Posted, caller: PageCaller) -> Response:
    organisations.require_owner(caller, organisation_id)
    form = Form(_INVITATION, posted)
    with form.catching():
        with caller.writing() as access:
            given = form.parse(InvitationInput)
            made = invitations.invite(access, organisation_id, given, site=public_url(request))
        return _page(request, caller, organisation_id, made=made)
    return _page(request, caller, organisation_id, inviting=form)


@router.post(_HOME + "/invitations/{invitation_id}/revoke")
def revoke_invitation(organisation_id: int, invitation_id: int, caller: PageCaller) -> Response:
    with caller.writing() as access:
        invitations.revoke(access, organisation_id, invitation_id)
    return _saved(organisation_id)


@router.post(_MEMBER)
def change_role(
    request: Request, organisation_id: int, member_id: int, posted: Posted, caller: PageCaller
) -> Response:
    organisations.require_owner(caller, organisation_id)
    form = Form(by_name(ROLE), posted)
    with form.catching():
        members.change_role(caller, organisation_id, member_id, form.parse(RoleInput).role)
        return _saved(organisation_id)
    return _page(request, caller, organisation_id, refused=form)


@router.post(_MEMBER + "/reset")
def make_password_link(
    request: Request, organisation_id: int, member_id: int, caller: PageCaller
) -> Response:
    form = Form({})
    with form.catching():
        with caller.writing() as access:
            made = resets.issue(access, organisation_id, member_id, site=public_url(request))
        return _page(request, caller, organisation_id, made=made)
    return _page(request, caller, organisation_id, refused=form)


@router.get(_MEMBER + "/remove")
def confirm_removal(
    request: Request, organisation_id: int, member_id: int, caller: PageCaller
) -> Response:
    with caller.reading() as access:
        email = organisations.member(access, organisation_id, member_id).email
    return render(
        request,
        "platform/accounts/parting.html",
        organisation=organisations.own_seat(caller, organisation_id),
        question=_("Remove %(email)s?", email=email),
        consequence=_("They lose access at once, and so do their tokens. Their work stays."),
        answer=_("Remove"),
    )


@router.post(_MEMBER + "/remove")
def remove(request: Request, organisation_id: int, member_id: int, caller: PageCaller) -> Response:
    form = Form({})
    with form.catching():
        members.remove(caller, organisation_id, member_id)
        return redirect("/") if member_id == caller.user_id else _saved(organisation_id)
    return _page(request, caller, organisation_id, refused=form)


@router.get(_HOME + "/leave")
def confirm_leaving(request: Request, organisation_id: int, caller: PageCaller) -> Response:
    organisation = organisations.own_seat(caller, organisation_id)
    return render(
        request,
        "platform/accounts/parting.html",
        organisation=organisation,
        question=_("Leave “%(name)s”?", name=organisation.name),
        consequence=_("Your work stays there. To come back, you need a new invitation."),
        answer=_("Leave"),
    )


@router.post(_HOME + "/leave")
def leave(request: Request, organisation_id: int, caller: PageCaller) -> Response:
    form = Form({})
    with form.catching():
        members.leave(caller, organisation_id)
        return redirect("/")
    return _page(request, caller, organisation_id, refused=form)


def _saved(organisation_id: int) -> Response:
    return redirect(f"/organisations/{organisation_id}?saved=true")


def _page(
    request: Request,
    caller: Caller,
    organisation_id: int,
    *,
    naming: Form | None = None,
    inviting: Form | None = None,
    refused: Form | None = None,
    made: OneTimeLink | None = None,
    saved: bool = False,
) -> Response:
    organisation = organisations.own_seat(caller, organisation_id)
    sent = naming or inviting or refused
    lookups = switch.read(caller, organisation_id)
    shared = {"organisation": organisation, "roles": ROLE, "lookups": lookups}
    with caller.reading() as access:
        if not caller.owns(organisation_id):
            owners = organisations.owners(access, organisation_id)
            return render(
                request, "platform/accounts/organisation.html", status=200, owners=owners, **shared
            )
        response = render(
            request,
            "platform/accounts/members.html",
            status=sent.status if sent else 200,
            members=organisations.members(access, organisation_id),
            grants=grants.of_organisation(access, organisation_id),
            invitations=invitations.pending(access, organisation_id),
            naming=naming or Form(_NAME, {"name": organisation.name}),
            inviting=inviting or Form(_INVITATION, {"role": "editor"}),
            refusal=refused and (refused.message or " ".join(refused.errors.values())),
            made=made,
            saved=saved,
            **shared,
        )
    return with_no_store(response) if made else response
