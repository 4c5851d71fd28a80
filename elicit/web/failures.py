"""The pages for whatever goes wrong."""

import logging

from aiohttp import web
from aiohttp.typedefs import Handler

from elicit.model.errors import NotFound, StoreError
from elicit.web.forms import POSTED
from elicit.web.pages import page

log = logging.getLogger(__name__)

_TRY_AGAIN = "3"  # seconds


@web.middleware
async def explain_failures(request: web.Request, handler: Handler) -> web.StreamResponse:
    try:
        return await handler(request)
    except web.HTTPError as error:
        response = page(request, "trouble.html", status=error.status, trouble=error.status)
        if "Allow" in error.headers:
            response.headers["Allow"] = error.headers["Allow"]
        return response
    except web.HTTPException:
        raise
    except NotFound:
        return page(request, "trouble.html", status=404, trouble=404)
    except ConnectionError:
        raise web.HTTPBadRequest from None  # they left while sending, and will not read this
    except StoreError as error:
        log.error("%s", error)
        return _try_again(request, 503)
    except Exception:
        # The route's pattern, since its address may be somebody's secret link.
        resource = request.match_info.route.resource
        log.exception("%s %s failed", request.method, resource.canonical if resource else "")
        return _try_again(request, 500)


def _try_again(request: web.Request, status: int) -> web.Response:
    if POSTED in request:
        form = request[POSTED]
        return page(request, "unsaved.html", status=status, action=request.path_qs, form=form)
    response = page(request, "trouble.html", status=status, trouble=status)
    if status == 503:
        response.headers["Retry-After"] = _TRY_AGAIN
        if request.method == "GET":
            response.headers["Refresh"] = _TRY_AGAIN
    return response
