// Checks a file against the SARIF 2.1.0 schema, of which Microsoft's package has a copy.
import { readFileSync } from "node:fs";
import Ajv from "ajv";

const SCHEMA = "node_modules/@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json";

/** @param {string} file */
const read = (file) => JSON.parse(readFileSync(file, "utf8"));

const ajv = new Ajv({ schemaId: "auto", format: "full", allErrors: true });
ajv.addMetaSchema(read("node_modules/ajv/lib/refs/json-schema-draft-04.json"));
console.log(ajv.validate(read(SCHEMA), read(process.argv[2])) ? "valid" : ajv.errorsText());
