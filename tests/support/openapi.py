"""Holds replies against an OpenAPI 3.0 document."""
import jsonschema


def _check_type(validator, kind, instance, schema):
    if instance is not None or not schema.get("nullable"):
        yield from jsonschema.Draft4Validator.VALIDATORS["type"](validator, kind, instance, schema)


# OpenAPI 3.0 has JSON Schema's draft 4, with nullable in place of the type null.
Validator = jsonschema.validators.extend(jsonschema.Draft4Validator, {"type": _check_type})


class Description:
    def __init__(self, document):
        self.document = document
        self.operations = {(method.upper(), path): operation
                           for path, item in document["paths"].items()
                           for method, operation in item.items() if method != "parameters"}

    def resolve(self, node):
        if "$ref" not in node:
            return node
        target = self.document
        for key in node["$ref"].removeprefix("#/").split("/"):
            target = target[key]
        return target

    def validate(self, value, schema):
        """schema may be the name of a component."""
        if isinstance(schema, str):
            schema = {"$ref": f"#/components/schemas/{schema}"}
        Validator({"allOf": [schema], "components": self.document["components"]}).validate(value)

    def media(self, method, path, status):
        """What the reply with this status may be, by content type."""
        return self.resolve(self.operations[method, path]["responses"][str(status)])["content"]

    def check(self, method, path, reply):
        kind = reply.headers["Content-Type"].partition(";")[0]
        self.validate(reply.json if kind == "application/json" else reply.text,
                      self.media(method, path, reply.status)[kind]["schema"])
