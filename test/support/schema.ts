import Ajv from 'ajv/dist/2020.js';
import { jsonSchema } from '../../scripts/generated.js';

const ajv = new Ajv();
const closed = jsonSchema(true);
ajv.addSchema(closed);

/** Where a line departs from its definition, or has a key that the schema lacks. */
export function schemaErrors(name, line) {
  const validate = ajv.getSchema(`${closed.$id}#/$defs/${name}`);
  return validate(line) ? [] : [line, ...validate.errors];
}
