"""A header holds ASCII alone, whatever the address was."""

from tests.support.beams import series


def test_headers_that_quote_the_address_are_ascii(lab):
    for name in ("One", "Two"):
        lab.post("/series", series(name))
    host = "http://xn--r8jz45g.localhost/%E6%A2%81"  # 例え.localhost/梁, to the test client alone
    page = lab.http.get("/api/v1/series?format=csv&limit=1", base_url=host)
    assert page.headers["Link"] == f'<{host}/api/v1/series?format=csv&limit=1&cursor=1>; rel="next"'
    readings = lab.http.get("/api/v1/records/%D9%A1?format=csv")  # an Arabic-Indic 1
    assert readings.status_code == 200 and readings.headers["Content-Disposition"].isascii()
