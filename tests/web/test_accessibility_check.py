from tests.support.accessibility import serious_violations


def test_a_field_with_no_label_is_noticed(reading_page):
    reading_page.goto("/models")
    reading_page.evaluate("document.body.append(Object.assign(document.createElement('input'), {id: 'bare'}))")
    assert [line for line in serious_violations(reading_page) if line.startswith('label: <input id="bare">')]
