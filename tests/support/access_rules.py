"""Mosquitto's dynamic security, which unlike its acl_file refuses a subscription openly."""
import json
from pathlib import Path


def access_rules(folder, *refused):
    """Returns settings for a Broker that allows all but subscriptions to exactly these filters."""
    [plugin] = Path("/usr/lib").glob("*/mosquitto_dynamic_security.so")
    rules = [{"acltype": "subscribeLiteral", "topic": topic, "allow": False} for topic in refused]
    path = folder / "dynamic-security.json"
    path.write_text(json.dumps({
        "defaultACLAccess": dict.fromkeys(
            ["publishClientSend", "publishClientReceive", "subscribe", "unsubscribe"], True),
        "roles": [{"rolename": "all", "acls": [
            *rules, {"acltype": "publishClientSend", "topic": "$CONTROL/#", "allow": True}]}],
        "groups": [{"groupname": "all", "roles": [{"rolename": "all"}]}],
        "anonymousGroup": "all", "clients": []}))
    return f"allow_anonymous true\nplugin {plugin}\nplugin_opt_config_file {path}"


def allow(broker, refused):
    """Lifts one refusal while the broker runs."""
    command = {"command": "removeRoleACL", "rolename": "all", "acltype": "subscribeLiteral",
               "topic": refused}
    broker.pub("$CONTROL/dynamic-security/v1", "-m", json.dumps({"commands": [command]}))
