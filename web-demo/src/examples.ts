import { defaultSettings, type Workspace } from "./workspace.js";

/** A workspace of some schemas by name, of which the first is the root. */
function example(texts: Record<string, string>, document: string, settings = defaultSettings): Workspace {
  const schemas = Object.entries(texts).map(([name, text]) => ({ name, text })) as Workspace["schemas"];
  return { schemas, document, settings };
}

export const signUp = example(
  {
    main: String.raw`{
  "title": "Create an account",
  "type": "object",
  "required": ["name", "email", "password"],
  "properties": {
    "name": { "type": "string", "minLength": 2 },
    "email": { "type": "string", "format": "email" },
    "password": {
      "type": "string",
      "minLength": 8,
      "pattern": "^(?=.*\\d)(?=.*[A-Z])",
      "errorMessage": {
        "pattern": "Use a digit and a capital"
      }
    },
    "repeatPassword": {
      "type": "string",
      "const": { "$data": "1/password" },
      "errorMessage": "Repeat the password exactly"
    },
    "age": { "type": "integer", "minimum": 18 },
    "plan": { "enum": ["free", "team", "business"] },
    "newsletter": { "type": "boolean" }
  },
  "dependentRequired": {
    "password": ["repeatPassword"]
  },
  "additionalProperties": false
}`,
  },
  `{
  "name": "Ada",
  "email": "ada(at)example.com",
  "password": "Engine1843",
  "repeatPassword": "Engine1834",
  "age": 16,
  "plan": "team",
  "newsleter": true
}`,
);

const defaults = example(
  {
    main: `{
  "title": "Server settings",
  "type": "object",
  "required": ["host", "port"],
  "properties": {
    "host": { "type": "string", "format": "hostname" },
    "tls": { "type": "boolean", "default": true },
    "port": { "type": "integer", "maximum": 65535 },
    "retry": {
      "type": "object",
      "default": {},
      "properties": {
        "attempts": { "type": "integer", "default": 3 },
        "backoff": {
          "enum": ["fixed", "exponential"],
          "default": "exponential"
        }
      }
    }
  },
  "if": { "properties": { "tls": { "const": true } } },
  "then": {
    "properties": { "port": { "default": 443 } }
  },
  "else": {
    "properties": { "port": { "default": 80 } }
  }
}`,
  },
  `{
  "host": "api.example.com",
  "retry": { "attempts": 5 }
}`,
  { ...defaultSettings, defaults: true },
);

const mapping = example(
  {
    main: `{
  "title": "An order in an older layout",
  "type": "object",
  "properties": {
    "buyer": { "type": "string" },
    "basket": {
      "type": "array",
      "items": {
        "type": "object",
        "properties": {
          "code": { "type": "string" },
          "count": { "type": "number" }
        }
      }
    }
  },
  "allOf": [{
    "$ref": "order",
    "$map": {
      "customer": { "$ref": "/buyer" },
      "lines": {
        "$ref": "/basket",
        "$each": {
          "sku": { "$ref": "0/code" },
          "quantity": { "$ref": "0/count" }
        }
      }
    }
  }]
}`,
    order: `{
  "type": "object",
  "properties": {
    "customer": { "type": "string", "minLength": 2 },
    "lines": {
      "type": "array",
      "items": {
        "properties": {
          "sku": { "pattern": "^[A-Z]{3}-[0-9]+$" },
          "quantity": { "type": "integer", "minimum": 1 }
        }
      }
    }
  }
}`,
  },
  `{
  "buyer": "Corner Bakery",
  "basket": [
    { "code": "FLR-25", "count": 4 },
    { "code": "YST-1", "count": 0 }
  ]
}`,
);

const severalSchemas = example(
  {
    main: `{
  "title": "Invoice",
  "type": "object",
  "required": ["billTo", "total"],
  "properties": {
    "billTo": { "$ref": "address" },
    "shipTo": { "$ref": "address" },
    "total": { "$ref": "money" }
  }
}`,
    address: `{
  "type": "object",
  "required": ["city", "postcode"],
  "properties": {
    "city": { "type": "string" },
    "postcode": {
      "type": "string",
      "pattern": "^[0-9]{5}$"
    }
  }
}`,
    money: `{
  "description": "Numbers are exact: 19.99 is a multiple of 0.01",
  "type": "number",
  "minimum": 0,
  "multipleOf": 0.01
}`,
  },
  `{
  "billTo": {
    "city": "Dresden",
    "postcode": "01067"
  },
  "shipTo": {
    "city": "Leipzig",
    "postcode": "4109"
  },
  "total": 19.99
}`,
);

const oneOf = example(
  {
    main: `{
  "title": "Payment",
  "type": "object",
  "required": ["method"],
  "oneOf": [
    {
      "required": ["number", "expires"],
      "properties": {
        "method": { "const": "card" },
        "number": {
          "type": "string",
          "pattern": "^[0-9]{16}$"
        },
        "expires": { "type": "string", "format": "date" }
      }
    },
    {
      "required": ["iban"],
      "properties": {
        "method": { "const": "transfer" },
        "iban": { "type": "string", "minLength": 15 }
      }
    }
  ]
}`,
  },
  `{
  "method": "card",
  "number": "4000000000000002",
  "expires": "2031-02-30"
}`,
);

export const examples = new Map([
  ["Sign-up form", signUp],
  ["Defaults", defaults],
  ["$map and $each", mapping],
  ["Several schemas", severalSchemas],
  ["oneOf", oneOf],
]);
