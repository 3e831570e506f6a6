"""The methods of study, in the order in which pages offer them. List a new one here."""

from app.studies.base.method import AnyMethod
from app.studies.life_cycle.study import LifeCycleStudy
from app.studies.masonry.study import MasonryStudy
from app.studies.members.study import MemberCapacityStudy
from app.studies.pushover.study import PushoverStudy
from app.studies.risk_target.study import RiskTargetStudy
from app.studies.serviceability.study import ServiceabilityStudy
from app.studies.site_risk.study import SiteRiskStudy
from app.studies.societal_risk.study import SocietalRiskStudy
from app.studies.time_history.study import TimeHistoryStudy

STUDIES: tuple[AnyMethod, ...] = (
    SiteRiskStudy(),
    RiskTargetStudy(),
    ServiceabilityStudy(),
    SocietalRiskStudy(),
    MasonryStudy(),
    MemberCapacityStudy(),
    PushoverStudy(),
    TimeHistoryStudy(),
    LifeCycleStudy(),
)
