package metaschema

// documents is a JSON object of the meta-schemas by their paths. Lookup relies on its indentation. It is not embedded from a
// file, since package embed would bring time and io/fs into the lite engine.
const documents = `{
  "draft-04/schema": {
    "$schema": "http://json-schema.org/draft-04/schema#",
    "id": "http://json-schema.org/draft-04/schema#",
    "type": "object",
    "dependencies": { "exclusiveMaximum": ["maximum"], "exclusiveMinimum": ["minimum"] },
    "properties": {
      "id": { "type": "string" },
      "multipleOf": { "type": "number", "minimum": 0, "exclusiveMinimum": true },
      "exclusiveMaximum": { "type": "boolean" },
      "exclusiveMinimum": { "type": "boolean" },
      "additionalItems": { "anyOf": [{ "type": "boolean" }, { "$ref": "#" }] },
      "additionalProperties": { "anyOf": [{ "type": "boolean" }, { "$ref": "#" }] },
      "patternProperties": { "type": "object", "additionalProperties": { "$ref": "#" } },
      "$schema": { "type": "string", "format": "uri" },
      "default": {},
      "not": { "$ref": "#" },
      "enum": { "type": "array", "minItems": 1, "uniqueItems": true },
      "title": { "type": "string" },
      "description": { "type": "string" },
      "maximum": { "type": "number" },
      "minimum": { "type": "number" },
      "maxLength": { "$ref": "#/definitions/positiveInteger" },
      "maxItems": { "$ref": "#/definitions/positiveInteger" },
      "maxProperties": { "$ref": "#/definitions/positiveInteger" },
      "minLength": { "$ref": "#/definitions/positiveIntegerDefault0" },
      "minItems": { "$ref": "#/definitions/positiveIntegerDefault0" },
      "minProperties": { "$ref": "#/definitions/positiveIntegerDefault0" },
      "pattern": { "type": "string", "format": "regex" },
      "uniqueItems": { "type": "boolean" },
      "required": { "$ref": "#/definitions/stringArray" },
      "type": {
        "anyOf": [
          { "$ref": "#/definitions/simpleTypes" },
          { "type": "array", "minItems": 1, "uniqueItems": true, "items": { "$ref": "#/definitions/simpleTypes" } }
        ]
      },
      "items": { "anyOf": [{ "$ref": "#" }, { "$ref": "#/definitions/schemaArray" }] },
      "definitions": { "type": "object", "additionalProperties": { "$ref": "#" } },
      "properties": {
        "type": "object",
        "additionalProperties": { "$ref": "#" }
      },
      "dependencies": { "type": "object", "additionalProperties": { "anyOf": [{ "$ref": "#" }, { "$ref": "#/definitions/stringArray" }] } },
      "allOf": { "$ref": "#/definitions/schemaArray" },
      "anyOf": { "$ref": "#/definitions/schemaArray" },
      "oneOf": { "$ref": "#/definitions/schemaArray" }
    },
    "definitions": {
      "schemaArray": { "type": "array", "minItems": 1, "items": { "$ref": "#" } },
      "positiveInteger": { "type": "integer", "minimum": 0 },
      "positiveIntegerDefault0": { "allOf": [{ "$ref": "#/definitions/positiveInteger" }, {}] },
      "simpleTypes": { "enum": ["array", "boolean", "integer", "null", "number", "object", "string"] },
      "stringArray": { "type": "array", "minItems": 1, "uniqueItems": true, "items": { "type": "string" } }
    }
  },
  "draft-06/schema": {
    "$schema": "http://json-schema.org/draft-06/schema#",
    "$id": "http://json-schema.org/draft-06/schema#",
    "type": ["object", "boolean"],
    "properties": {
      "patternProperties": { "type": "object", "additionalProperties": { "$ref": "#" } },
      "$id": { "type": "string", "format": "uri-reference" },
      "$ref": { "type": "string", "format": "uri-reference" },
      "multipleOf": { "type": "number", "exclusiveMinimum": 0 },
      "exclusiveMaximum": { "type": "number" },
      "exclusiveMinimum": { "type": "number" },
      "const": true,
      "format": { "type": "string" },
      "examples": { "type": "array" },
      "additionalItems": { "$ref": "#" },
      "additionalProperties": { "$ref": "#" },
      "contains": { "$ref": "#" },
      "propertyNames": { "$ref": "#" },
      "$schema": { "type": "string", "format": "uri" },
      "default": {},
      "not": { "$ref": "#" },
      "enum": { "type": "array", "minItems": 1, "uniqueItems": true },
      "title": { "type": "string" },
      "description": { "type": "string" },
      "maximum": { "type": "number" },
      "minimum": { "type": "number" },
      "maxLength": { "$ref": "#/definitions/nonNegativeInteger" },
      "maxItems": { "$ref": "#/definitions/nonNegativeInteger" },
      "maxProperties": { "$ref": "#/definitions/nonNegativeInteger" },
      "minLength": { "$ref": "#/definitions/nonNegativeIntegerDefault0" },
      "minItems": { "$ref": "#/definitions/nonNegativeIntegerDefault0" },
      "minProperties": { "$ref": "#/definitions/nonNegativeIntegerDefault0" },
      "pattern": { "type": "string", "format": "regex" },
      "uniqueItems": { "type": "boolean" },
      "required": { "$ref": "#/definitions/stringArray" },
      "type": {
        "anyOf": [
          { "$ref": "#/definitions/simpleTypes" },
          { "type": "array", "minItems": 1, "uniqueItems": true, "items": { "$ref": "#/definitions/simpleTypes" } }
        ]
      },
      "items": { "anyOf": [{ "$ref": "#" }, { "$ref": "#/definitions/schemaArray" }] },
      "definitions": { "type": "object", "additionalProperties": { "$ref": "#" } },
      "properties": {
        "type": "object",
        "additionalProperties": { "$ref": "#" }
      },
      "dependencies": { "type": "object", "additionalProperties": { "anyOf": [{ "$ref": "#" }, { "$ref": "#/definitions/stringArray" }] } },
      "allOf": { "$ref": "#/definitions/schemaArray" },
      "anyOf": { "$ref": "#/definitions/schemaArray" },
      "oneOf": { "$ref": "#/definitions/schemaArray" }
    },
    "definitions": {
      "schemaArray": { "type": "array", "minItems": 1, "items": { "$ref": "#" } },
      "nonNegativeInteger": { "type": "integer", "minimum": 0 },
      "nonNegativeIntegerDefault0": { "allOf": [{ "$ref": "#/definitions/nonNegativeInteger" }, {}] },
      "simpleTypes": { "enum": ["array", "boolean", "integer", "null", "number", "object", "string"] },
      "stringArray": { "type": "array", "items": { "type": "string" }, "uniqueItems": true }
    }
  },
  "draft-07/schema": {
    "$schema": "http://json-schema.org/draft-07/schema#",
    "$id": "http://json-schema.org/draft-07/schema#",
    "type": ["object", "boolean"],
    "properties": {
      "patternProperties": { "type": "object", "propertyNames": { "format": "regex" }, "additionalProperties": { "$ref": "#" } },
      "if": { "$ref": "#" },
      "then": { "$ref": "#" },
      "else": { "$ref": "#" },
      "$comment": { "type": "string" },
      "contentMediaType": { "type": "string" },
      "contentEncoding": { "type": "string" },
      "readOnly": { "type": "boolean" },
      "$id": { "type": "string", "format": "uri-reference" },
      "$ref": { "type": "string", "format": "uri-reference" },
      "multipleOf": { "type": "number", "exclusiveMinimum": 0 },
      "exclusiveMaximum": { "type": "number" },
      "exclusiveMinimum": { "type": "number" },
      "const": true,
      "format": { "type": "string" },
      "examples": { "type": "array" },
      "additionalItems": { "$ref": "#" },
      "additionalProperties": { "$ref": "#" },
      "contains": { "$ref": "#" },
      "propertyNames": { "$ref": "#" },
      "$schema": { "type": "string", "format": "uri" },
      "default": {},
      "not": { "$ref": "#" },
      "enum": { "type": "array", "minItems": 1, "uniqueItems": true },
      "title": { "type": "string" },
      "description": { "type": "string" },
      "maximum": { "type": "number" },
      "minimum": { "type": "number" },
      "maxLength": { "$ref": "#/definitions/nonNegativeInteger" },
      "maxItems": { "$ref": "#/definitions/nonNegativeInteger" },
      "maxProperties": { "$ref": "#/definitions/nonNegativeInteger" },
      "minLength": { "$ref": "#/definitions/nonNegativeIntegerDefault0" },
      "minItems": { "$ref": "#/definitions/nonNegativeIntegerDefault0" },
      "minProperties": { "$ref": "#/definitions/nonNegativeIntegerDefault0" },
      "pattern": { "type": "string", "format": "regex" },
      "uniqueItems": { "type": "boolean" },
      "required": { "$ref": "#/definitions/stringArray" },
      "type": {
        "anyOf": [
          { "$ref": "#/definitions/simpleTypes" },
          { "type": "array", "minItems": 1, "uniqueItems": true, "items": { "$ref": "#/definitions/simpleTypes" } }
        ]
      },
      "items": { "anyOf": [{ "$ref": "#" }, { "$ref": "#/definitions/schemaArray" }] },
      "definitions": { "type": "object", "additionalProperties": { "$ref": "#" } },
      "properties": {
        "type": "object",
        "additionalProperties": { "$ref": "#" }
      },
      "dependencies": { "type": "object", "additionalProperties": { "anyOf": [{ "$ref": "#" }, { "$ref": "#/definitions/stringArray" }] } },
      "allOf": { "$ref": "#/definitions/schemaArray" },
      "anyOf": { "$ref": "#/definitions/schemaArray" },
      "oneOf": { "$ref": "#/definitions/schemaArray" }
    },
    "definitions": {
      "schemaArray": { "type": "array", "minItems": 1, "items": { "$ref": "#" } },
      "nonNegativeInteger": { "type": "integer", "minimum": 0 },
      "nonNegativeIntegerDefault0": { "allOf": [{ "$ref": "#/definitions/nonNegativeInteger" }, {}] },
      "simpleTypes": { "enum": ["array", "boolean", "integer", "null", "number", "object", "string"] },
      "stringArray": { "type": "array", "items": { "type": "string" }, "uniqueItems": true }
    }
  },
  "draft/2019-09/schema": {
    "$schema": "https://json-schema.org/draft/2019-09/schema",
    "$id": "https://json-schema.org/draft/2019-09/schema",
    "$vocabulary": {
      "https://json-schema.org/draft/2019-09/vocab/core": true,
      "https://json-schema.org/draft/2019-09/vocab/applicator": true,
      "https://json-schema.org/draft/2019-09/vocab/validation": true,
      "https://json-schema.org/draft/2019-09/vocab/meta-data": true,
      "https://json-schema.org/draft/2019-09/vocab/format": false,
      "https://json-schema.org/draft/2019-09/vocab/content": true
    },
    "$recursiveAnchor": true,
    "type": ["object", "boolean"],
    "allOf": [
      { "$ref": "meta/core" },
      { "$ref": "meta/applicator" },
      { "$ref": "meta/validation" },
      { "$ref": "meta/meta-data" },
      { "$ref": "meta/format" },
      { "$ref": "meta/content" }
    ],
    "properties": {
      "definitions": { "type": "object", "additionalProperties": { "$recursiveRef": "#" } },
      "dependencies": {
        "type": "object",
        "additionalProperties": { "anyOf": [{ "$recursiveRef": "#" }, { "$ref": "meta/validation#/$defs/stringArray" }] }
      }
    }
  },
  "draft/2019-09/meta/core": {
    "$schema": "https://json-schema.org/draft/2019-09/schema",
    "$id": "https://json-schema.org/draft/2019-09/meta/core",
    "$vocabulary": { "https://json-schema.org/draft/2019-09/vocab/core": true },
    "$recursiveAnchor": true,
    "type": ["object", "boolean"],
    "properties": {
      "$id": { "type": "string", "format": "uri-reference", "pattern": "^[^#]*#?$" },
      "$recursiveRef": { "type": "string", "format": "uri-reference" },
      "$recursiveAnchor": { "type": "boolean" },
      "$anchor": { "type": "string", "pattern": "^[A-Za-z][-A-Za-z0-9.:_]*$" },
      "$schema": { "type": "string", "format": "uri" },
      "$ref": { "type": "string", "format": "uri-reference" },
      "$comment": { "type": "string" },
      "$defs": {
        "type": "object",
        "additionalProperties": { "$recursiveRef": "#" }
      },
      "$vocabulary": {
        "type": "object",
        "propertyNames": { "type": "string", "format": "uri" },
        "additionalProperties": { "type": "boolean" }
      }
    }
  },
  "draft/2019-09/meta/applicator": {
    "$schema": "https://json-schema.org/draft/2019-09/schema",
    "$id": "https://json-schema.org/draft/2019-09/meta/applicator",
    "$vocabulary": { "https://json-schema.org/draft/2019-09/vocab/applicator": true },
    "$recursiveAnchor": true,
    "type": ["object", "boolean"],
    "properties": {
      "items": { "anyOf": [{ "$recursiveRef": "#" }, { "$ref": "#/$defs/schemaArray" }] },
      "additionalItems": { "$recursiveRef": "#" },
      "unevaluatedItems": { "$recursiveRef": "#" },
      "unevaluatedProperties": { "$recursiveRef": "#" },
      "contains": { "$recursiveRef": "#" },
      "additionalProperties": { "$recursiveRef": "#" },
      "propertyNames": { "$recursiveRef": "#" },
      "if": { "$recursiveRef": "#" },
      "then": { "$recursiveRef": "#" },
      "else": { "$recursiveRef": "#" },
      "not": { "$recursiveRef": "#" },
      "properties": {
        "type": "object",
        "additionalProperties": { "$recursiveRef": "#" }
      },
      "dependentSchemas": { "type": "object", "additionalProperties": { "$recursiveRef": "#" } },
      "patternProperties": { "type": "object", "propertyNames": { "format": "regex" }, "additionalProperties": { "$recursiveRef": "#" } },
      "allOf": { "$ref": "#/$defs/schemaArray" },
      "anyOf": { "$ref": "#/$defs/schemaArray" },
      "oneOf": { "$ref": "#/$defs/schemaArray" }
    },
    "$defs": {
      "schemaArray": { "type": "array", "minItems": 1, "items": { "$recursiveRef": "#" } }
    }
  },
  "draft/2019-09/meta/validation": {
    "$schema": "https://json-schema.org/draft/2019-09/schema",
    "$id": "https://json-schema.org/draft/2019-09/meta/validation",
    "$vocabulary": { "https://json-schema.org/draft/2019-09/vocab/validation": true },
    "$recursiveAnchor": true,
    "type": ["object", "boolean"],
    "properties": {
      "maximum": { "type": "number" },
      "minimum": { "type": "number" },
      "maxLength": { "$ref": "#/$defs/nonNegativeInteger" },
      "maxItems": { "$ref": "#/$defs/nonNegativeInteger" },
      "maxProperties": { "$ref": "#/$defs/nonNegativeInteger" },
      "minLength": { "$ref": "#/$defs/nonNegativeIntegerDefault0" },
      "minItems": { "$ref": "#/$defs/nonNegativeIntegerDefault0" },
      "minProperties": { "$ref": "#/$defs/nonNegativeIntegerDefault0" },
      "pattern": { "type": "string", "format": "regex" },
      "uniqueItems": { "type": "boolean" },
      "required": { "$ref": "#/$defs/stringArray" },
      "type": {
        "anyOf": [
          { "$ref": "#/$defs/simpleTypes" },
          { "type": "array", "minItems": 1, "uniqueItems": true, "items": { "$ref": "#/$defs/simpleTypes" } }
        ]
      },
      "multipleOf": { "type": "number", "exclusiveMinimum": 0 },
      "exclusiveMaximum": { "type": "number" },
      "exclusiveMinimum": { "type": "number" },
      "const": true,
      "enum": { "type": "array" },
      "maxContains": { "$ref": "#/$defs/nonNegativeInteger" },
      "minContains": { "$ref": "#/$defs/nonNegativeInteger" },
      "dependentRequired": { "type": "object", "additionalProperties": { "$ref": "#/$defs/stringArray" } }
    },
    "$defs": {
      "nonNegativeInteger": { "type": "integer", "minimum": 0 },
      "nonNegativeIntegerDefault0": { "$ref": "#/$defs/nonNegativeInteger" },
      "simpleTypes": { "enum": ["array", "boolean", "integer", "null", "number", "object", "string"] },
      "stringArray": { "type": "array", "items": { "type": "string" }, "uniqueItems": true }
    }
  },
  "draft/2019-09/meta/meta-data": {
    "$schema": "https://json-schema.org/draft/2019-09/schema",
    "$id": "https://json-schema.org/draft/2019-09/meta/meta-data",
    "$vocabulary": { "https://json-schema.org/draft/2019-09/vocab/meta-data": true },
    "$recursiveAnchor": true,
    "type": ["object", "boolean"],
    "properties": {
      "title": { "type": "string" },
      "description": { "type": "string" },
      "deprecated": { "type": "boolean" },
      "readOnly": { "type": "boolean" },
      "writeOnly": { "type": "boolean" },
      "default": true,
      "examples": { "type": "array" }
    }
  },
  "draft/2019-09/meta/format": {
    "$schema": "https://json-schema.org/draft/2019-09/schema",
    "$id": "https://json-schema.org/draft/2019-09/meta/format",
    "$vocabulary": { "https://json-schema.org/draft/2019-09/vocab/format": true },
    "$recursiveAnchor": true,
    "type": ["object", "boolean"],
    "properties": {
      "format": { "type": "string" }
    }
  },
  "draft/2019-09/meta/content": {
    "$schema": "https://json-schema.org/draft/2019-09/schema",
    "$id": "https://json-schema.org/draft/2019-09/meta/content",
    "$vocabulary": { "https://json-schema.org/draft/2019-09/vocab/content": true },
    "$recursiveAnchor": true,
    "type": ["object", "boolean"],
    "properties": {
      "contentMediaType": { "type": "string" },
      "contentEncoding": { "type": "string" },
      "contentSchema": { "$recursiveRef": "#" }
    }
  },
  "draft/2020-12/schema": {
    "$schema": "https://json-schema.org/draft/2020-12/schema",
    "$id": "https://json-schema.org/draft/2020-12/schema",
    "$vocabulary": {
      "https://json-schema.org/draft/2020-12/vocab/core": true,
      "https://json-schema.org/draft/2020-12/vocab/applicator": true,
      "https://json-schema.org/draft/2020-12/vocab/unevaluated": true,
      "https://json-schema.org/draft/2020-12/vocab/validation": true,
      "https://json-schema.org/draft/2020-12/vocab/meta-data": true,
      "https://json-schema.org/draft/2020-12/vocab/format-annotation": true,
      "https://json-schema.org/draft/2020-12/vocab/content": true
    },
    "$dynamicAnchor": "meta",
    "type": ["object", "boolean"],
    "allOf": [
      { "$ref": "meta/core" },
      { "$ref": "meta/applicator" },
      { "$ref": "meta/unevaluated" },
      { "$ref": "meta/validation" },
      { "$ref": "meta/meta-data" },
      { "$ref": "meta/format-annotation" },
      { "$ref": "meta/content" }
    ],
    "properties": {
      "definitions": { "type": "object", "additionalProperties": { "$dynamicRef": "#meta" } },
      "dependencies": {
        "type": "object",
        "additionalProperties": { "anyOf": [{ "$dynamicRef": "#meta" }, { "$ref": "meta/validation#/$defs/stringArray" }] }
      },
      "$recursiveAnchor": { "$ref": "meta/core#/$defs/anchorString" },
      "$recursiveRef": { "$ref": "meta/core#/$defs/uriReferenceString" }
    }
  },
  "draft/2020-12/meta/core": {
    "$schema": "https://json-schema.org/draft/2020-12/schema",
    "$id": "https://json-schema.org/draft/2020-12/meta/core",
    "$vocabulary": { "https://json-schema.org/draft/2020-12/vocab/core": true },
    "$dynamicAnchor": "meta",
    "type": ["object", "boolean"],
    "properties": {
      "$id": { "$ref": "#/$defs/uriReferenceString", "pattern": "^[^#]*#?$" },
      "$dynamicRef": { "$ref": "#/$defs/uriReferenceString" },
      "$anchor": { "$ref": "#/$defs/anchorString" },
      "$dynamicAnchor": { "$ref": "#/$defs/anchorString" },
      "$schema": { "$ref": "#/$defs/uriString" },
      "$ref": { "$ref": "#/$defs/uriReferenceString" },
      "$comment": { "type": "string" },
      "$defs": {
        "type": "object",
        "additionalProperties": { "$dynamicRef": "#meta" }
      },
      "$vocabulary": { "type": "object", "propertyNames": { "$ref": "#/$defs/uriString" }, "additionalProperties": { "type": "boolean" } }
    },
    "$defs": {
      "anchorString": { "type": "string", "pattern": "^[A-Za-z_][-A-Za-z0-9._]*$" },
      "uriString": { "type": "string", "format": "uri" },
      "uriReferenceString": { "type": "string", "format": "uri-reference" }
    }
  },
  "draft/2020-12/meta/applicator": {
    "$schema": "https://json-schema.org/draft/2020-12/schema",
    "$id": "https://json-schema.org/draft/2020-12/meta/applicator",
    "$vocabulary": { "https://json-schema.org/draft/2020-12/vocab/applicator": true },
    "$dynamicAnchor": "meta",
    "type": ["object", "boolean"],
    "properties": {
      "prefixItems": { "$ref": "#/$defs/schemaArray" },
      "items": { "$dynamicRef": "#meta" },
      "contains": { "$dynamicRef": "#meta" },
      "additionalProperties": { "$dynamicRef": "#meta" },
      "propertyNames": { "$dynamicRef": "#meta" },
      "if": { "$dynamicRef": "#meta" },
      "then": { "$dynamicRef": "#meta" },
      "else": { "$dynamicRef": "#meta" },
      "not": { "$dynamicRef": "#meta" },
      "properties": {
        "type": "object",
        "additionalProperties": { "$dynamicRef": "#meta" }
      },
      "dependentSchemas": { "type": "object", "additionalProperties": { "$dynamicRef": "#meta" } },
      "patternProperties": { "type": "object", "propertyNames": { "format": "regex" }, "additionalProperties": { "$dynamicRef": "#meta" } },
      "allOf": { "$ref": "#/$defs/schemaArray" },
      "anyOf": { "$ref": "#/$defs/schemaArray" },
      "oneOf": { "$ref": "#/$defs/schemaArray" }
    },
    "$defs": {
      "schemaArray": { "type": "array", "minItems": 1, "items": { "$dynamicRef": "#meta" } }
    }
  },
  "draft/2020-12/meta/unevaluated": {
    "$schema": "https://json-schema.org/draft/2020-12/schema",
    "$id": "https://json-schema.org/draft/2020-12/meta/unevaluated",
    "$vocabulary": { "https://json-schema.org/draft/2020-12/vocab/unevaluated": true },
    "$dynamicAnchor": "meta",
    "type": ["object", "boolean"],
    "properties": {
      "unevaluatedItems": { "$dynamicRef": "#meta" },
      "unevaluatedProperties": { "$dynamicRef": "#meta" }
    }
  },
  "draft/2020-12/meta/validation": {
    "$schema": "https://json-schema.org/draft/2020-12/schema",
    "$id": "https://json-schema.org/draft/2020-12/meta/validation",
    "$vocabulary": { "https://json-schema.org/draft/2020-12/vocab/validation": true },
    "$dynamicAnchor": "meta",
    "type": ["object", "boolean"],
    "properties": {
      "maximum": { "type": "number" },
      "minimum": { "type": "number" },
      "maxLength": { "$ref": "#/$defs/nonNegativeInteger" },
      "maxItems": { "$ref": "#/$defs/nonNegativeInteger" },
      "maxProperties": { "$ref": "#/$defs/nonNegativeInteger" },
      "minLength": { "$ref": "#/$defs/nonNegativeIntegerDefault0" },
      "minItems": { "$ref": "#/$defs/nonNegativeIntegerDefault0" },
      "minProperties": { "$ref": "#/$defs/nonNegativeIntegerDefault0" },
      "pattern": { "type": "string", "format": "regex" },
      "uniqueItems": { "type": "boolean" },
      "required": { "$ref": "#/$defs/stringArray" },
      "type": {
        "anyOf": [
          { "$ref": "#/$defs/simpleTypes" },
          { "type": "array", "minItems": 1, "uniqueItems": true, "items": { "$ref": "#/$defs/simpleTypes" } }
        ]
      },
      "multipleOf": { "type": "number", "exclusiveMinimum": 0 },
      "exclusiveMaximum": { "type": "number" },
      "exclusiveMinimum": { "type": "number" },
      "const": true,
      "enum": { "type": "array" },
      "maxContains": { "$ref": "#/$defs/nonNegativeInteger" },
      "minContains": { "$ref": "#/$defs/nonNegativeInteger" },
      "dependentRequired": { "type": "object", "additionalProperties": { "$ref": "#/$defs/stringArray" } }
    },
    "$defs": {
      "nonNegativeInteger": { "type": "integer", "minimum": 0 },
      "nonNegativeIntegerDefault0": { "$ref": "#/$defs/nonNegativeInteger" },
      "simpleTypes": { "enum": ["array", "boolean", "integer", "null", "number", "object", "string"] },
      "stringArray": { "type": "array", "items": { "type": "string" }, "uniqueItems": true }
    }
  },
  "draft/2020-12/meta/meta-data": {
    "$schema": "https://json-schema.org/draft/2020-12/schema",
    "$id": "https://json-schema.org/draft/2020-12/meta/meta-data",
    "$vocabulary": { "https://json-schema.org/draft/2020-12/vocab/meta-data": true },
    "$dynamicAnchor": "meta",
    "type": ["object", "boolean"],
    "properties": {
      "title": { "type": "string" },
      "description": { "type": "string" },
      "deprecated": { "type": "boolean" },
      "readOnly": { "type": "boolean" },
      "writeOnly": { "type": "boolean" },
      "default": true,
      "examples": { "type": "array" }
    }
  },
  "draft/2020-12/meta/format-annotation": {
    "$schema": "https://json-schema.org/draft/2020-12/schema",
    "$id": "https://json-schema.org/draft/2020-12/meta/format-annotation",
    "$vocabulary": { "https://json-schema.org/draft/2020-12/vocab/format-annotation": true },
    "$dynamicAnchor": "meta",
    "type": ["object", "boolean"],
    "properties": {
      "format": { "type": "string" }
    }
  },
  "draft/2020-12/meta/format-assertion": {
    "$schema": "https://json-schema.org/draft/2020-12/schema",
    "$id": "https://json-schema.org/draft/2020-12/meta/format-assertion",
    "$vocabulary": { "https://json-schema.org/draft/2020-12/vocab/format-assertion": true },
    "$dynamicAnchor": "meta",
    "type": ["object", "boolean"],
    "properties": {
      "format": { "type": "string" }
    }
  },
  "draft/2020-12/meta/content": {
    "$schema": "https://json-schema.org/draft/2020-12/schema",
    "$id": "https://json-schema.org/draft/2020-12/meta/content",
    "$vocabulary": { "https://json-schema.org/draft/2020-12/vocab/content": true },
    "$dynamicAnchor": "meta",
    "type": ["object", "boolean"],
    "properties": {
      "contentMediaType": { "type": "string" },
      "contentEncoding": { "type": "string" },
      "contentSchema": { "$dynamicRef": "#meta" }
    }
  }
}`
