"""The API routes for an organisation's name, members and invitations."""

from fastapi import Request

from app.platform.accounts import invitations, organisations, resets
from app.platform.accounts.schemas import (
    InvitationInput,
    Member,
    NewInvitation,
    OneTimeLink,
    OrganisationName,
    OrganisationSeat,
    PendingInvitation,
    RoleInput,
)
from app.platform.geodata import switch
from app.platform.jobs import members
from app.platform.web.routing import api_router
from app.platform.web.sign_in import ApiCaller, public_url

router = api_router("Organisations")


@router.get("/organisations/{organisation_id}")
def read_organisation(organisation_id: int, caller: ApiCaller) -> OrganisationSeat:
    """The organisation's name, and your role in it."""
    return organisations.own_seat(caller, organisation_id)


@router.put("/organisations/{organisation_id}")
def rename_organisation(
    organisation_id: int, given: OrganisationName, caller: ApiCaller
) -> OrganisationSeat:
    with caller.writing() as access:
        return organisations.rename(access, organisation_id, given)


@router.get("/organisations/{organisation_id}/lookups")
def read_lookup_switch(organisation_id: int, caller: ApiCaller) -> switch.LookupSwitch:
    return switch.read(caller, organisation_id)


@router.put("/organisations/{organisation_id}/lookups")
def switch_lookups(
    organisation_id: int, given: switch.LookupChoice, caller: ApiCaller
) -> switch.LookupSwitch:
    """Allow or forbid sending addresses to the federal geoportal. For owners.

    A choice against the server's setting gives 409.
    """
    with caller.writing() as access:
        return switch.choose(access, organisation_id, given)


@router.post("/organisations/{organisation_id}/leave", status_code=204)
def leave_organisation(organisation_id: int, caller: ApiCaller) -> None:
    """Leave the organisation. Any member may, except the last owner, who gets 409."""
    members.leave(caller, organisation_id)


@router.get("/organisations/{organisation_id}/members")
def list_members(organisation_id: int, caller: ApiCaller) -> list[Member]:
    with caller.reading() as access:
        return organisations.members(access, organisation_id)


@router.put("/organisations/{organisation_id}/members/{member_id}")
def change_role(
    organisation_id: int, member_id: int, given: RoleInput, caller: ApiCaller
) -> Member:
    """Change a member's role. Taking the role from the last owner gives 409."""
    return members.change_role(caller, organisation_id, member_id, given.role)


@router.delete("/organisations/{organisation_id}/members/{member_id}", status_code=204)
def remove_member(organisation_id: int, member_id: int, caller: ApiCaller) -> None:
    members.remove(caller, organisation_id, member_id)


@router.post("/organisations/{organisation_id}/members/{member_id}/reset", status_code=201)
def create_password_link(
    request: Request, organisation_id: int, member_id: int, caller: ApiCaller
) -> OneTimeLink:
    """Make a link for a member who has forgotten their password.

    A member who also belongs to another organisation gives 409.
    """
    with caller.writing() as access:
        return resets.issue(access, organisation_id, member_id, site=public_url(request))


@router.get("/organisations/{organisation_id}/invitations")
def list_invitations(organisation_id: int, caller: ApiCaller) -> list[PendingInvitation]:
    with caller.reading() as access:
        return invitations.pending(access, organisation_id)


@router.post("/organisations/{organisation_id}/invitations", status_code=201)
def invite(
    request: Request, organisation_id: int, given: InvitationInput, caller: ApiCaller
) -> NewInvitation:
    """Make an invitation, which replaces an earlier one for the same address.

    No mail is sent: pass the `link` on yourself.
    """
    with caller.writing() as access:
        return invitations.invite(access, organisation_id, given, site=public_url(request))


@router.delete("/organisations/{organisation_id}/invitations/{invitation_id}", status_code=204)
def revoke_invitation(organisation_id: int, invitation_id: int, caller: ApiCaller) -> None:
    with caller.writing() as access:
        invitations.revoke(access, organisation_id, invitation_id)
