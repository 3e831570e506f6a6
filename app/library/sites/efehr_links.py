"""Links to a site's curves at EFEHR. The user follows them; the server never calls the service."""

from urllib.parse import urlencode

from app.domain.coordinates import wgs84_from_lv95
from app.library.models import Site
from app.library.sites.measures import measure_at
from app.library.sites.schemas import SitePlace

_SERVICE = "https://efehr-services.ethz.ch/hazard/api/v1/curves"
_ESHM20 = 81
_PERIODS = (0, 0.1, 0.2, 0.3, 0.5, 1.0, 2.0)


def place_of(site: Site) -> SitePlace:
    return SitePlace(**site.data.get("place", {}))


def efehr_links(site: Site) -> dict[str, str]:
    """The address for each of the usual measures. There are none without coordinates."""
    place, links = place_of(site), {}
    if place.east and place.north:
        longitude, latitude = wgs84_from_lv95(place.east, place.north)
        query = {"lon": round(longitude, 4), "lat": round(latitude, 4), "modelid": _ESHM20}
        for period in _PERIODS:
            name = f"SA[{period:.2f}s]" if period else "PGA"
            links[measure_at(period)] = f"{_SERVICE}?{urlencode(query | {'imt': name})}"
    return links
