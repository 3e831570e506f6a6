"""A user's API tokens."""

from sqlalchemy import Select, select

from app.accounts import credentials
from app.accounts.access import Access
from app.accounts.models import Credential
from app.accounts.schemas import NewToken, Token, TokenInput
from app.errors import NotFound


def create(access: Access, given: TokenInput) -> NewToken:
    credential, secret = credentials.issue(
        access.session, user_id=access.caller.user_id, kind="token", **given.model_dump()
    )
    return NewToken(**dict(Token.model_validate(credential)), token=secret)


def list_all(access: Access) -> list[Token]:
    return [Token.model_validate(row) for row in access.session.scalars(_own(access))]


def revoke(access: Access, token_id: int) -> None:
    for token in access.session.scalars(_own(access)):
        if token.id == token_id:
            return access.session.delete(token)
    raise NotFound


def _own(access: Access) -> Select[Credential]:
    return (
        select(Credential)
        .where(Credential.user_id == access.caller.user_id, Credential.kind == "token")
        .order_by(Credential.id)
    )
