"""The inputs and answers of sign-in, tokens, organisations and invitations."""

import re
from datetime import datetime
from typing import Annotated

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, StringConstraints

from app.core.input_checks import Input, Name, refuse
from app.core.language.catalog import _
from app.platform.accounts.models import GrantRole, Role

MIN_PASSWORD_LENGTH = 12


def _address(text: str) -> str:
    if not re.fullmatch(r"[^@\s]+@[^@\s]+", text) or not text.isprintable():
        raise refuse("email", _("Enter an email address."))
    return text.lower()


Email = Annotated[str, Field(max_length=254), AfterValidator(_address)]
Password = Annotated[str, StringConstraints(strip_whitespace=False, max_length=1000)]


class SignIn(Input):
    email: Email
    password: Password


class ChosenPassword(Input):
    password: Password = Field(min_length=MIN_PASSWORD_LENGTH)


class NewPassword(ChosenPassword):
    email: Email
    current_password: Password = ""


class NewUser(Input):
    email: Email
    organisation: Name
    role: Role


class TokenInput(Input):
    name: Name = Field(examples=["Nightly export"])
    read_only: bool = False


class Token(BaseModel):
    model_config = ConfigDict(from_attributes=True)

    id: int
    name: str | None
    read_only: bool
    organisation_ids: list[int] = Field(description="Those its user had when it was made.")
    created_at: datetime


class NewToken(Token):
    token: str = Field(description="Shown this once.")


class OrganisationSeat(BaseModel):
    id: int
    name: str
    role: Role


class Account(BaseModel):
    email: str
    organisations: list[OrganisationSeat]


class OrganisationName(Input):
    name: Name = Field(examples=["Building department"])


class RoleInput(Input):
    role: Role = Field(examples=["editor"])


class GrantInput(Input):
    email: Email = Field(examples=["engineer@example.org"], description="Of a guest.")
    role: GrantRole = Field(examples=["editor"])


class GrantRecord(BaseModel):
    id: int
    organisation_id: int
    portfolio_id: int
    building_id: int | None = Field(description="Null for a grant of the whole portfolio.")
    name: str = Field(description="Of the building, or else of the portfolio.")
    reference: str | None = Field(description="Of the building.")
    email: str
    role: GrantRole
    granted_by: str
    granted_at: datetime


class Member(BaseModel):
    id: int
    email: str
    role: Role
    can_be_reset: bool = Field(description="Whether you may make a password link for them.")


class InvitationInput(RoleInput):
    email: Email = Field(examples=["engineer@example.org"])


class PendingInvitation(BaseModel):
    model_config = ConfigDict(from_attributes=True)

    id: int
    email: str
    role: Role
    expires_at: datetime


class OneTimeLink(BaseModel):
    email: str
    link: str = Field(description="Shown this once. Pass it on to that person alone.")
    expires_at: datetime


class NewInvitation(OneTimeLink, PendingInvitation):
    pass
