"""Reads server-sent events from an http.client response."""
import json


def read_events(response):
    """Yields the name and the parsed data of each event."""
    assert response.status == 200
    assert response.getheader("Content-Type") == "text/event-stream"
    fields = {}
    for line in response:
        key, _, value = line.decode().rstrip("\n").partition(": ")
        if key:
            fields[key] = value
        elif fields:
            yield fields["event"], json.loads(fields["data"])
            fields = {}
