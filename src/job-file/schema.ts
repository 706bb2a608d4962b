// Makes the JSON Schema of a job file from the table of options. The build saves it for editors.
import { FILE_OPTIONS, isShaping } from '../options/read';
import { FORMAT, MOST_JOBS } from './format';

const COMMENT = { description: 'a note for readers, which is ignored and kept' };

/** These fields are no options, or have no line in the help. */
const OWN_FIELDS = {
  path: {
    description: 'the file, or the pattern of a set, with / between folders',
    type: 'string',
    minLength: 1,
  },
  size: {
    description: 'such as 4096, "10MB", "1000rows" or "1KB..1MB"',
    ...FILE_OPTIONS.size.json,
    pattern: '^[^%]*$',
  },
  sha256: {
    description: 'the hash of each input file, by its path',
    type: 'object',
    additionalProperties: { type: 'string', pattern: '^[0-9a-fA-F]{64}$' },
  },
  comment: COMMENT,
};

function optionFields(): Record<string, object> {
  const fields: Record<string, object> = {};
  for (const [name, { help, json = { type: 'string' } }] of Object.entries(FILE_OPTIONS)) {
    if (help && isShaping(name)) fields[name] = { description: help, ...json };
  }
  // `"header": false` means `"noHeader": true`, although `header` may also be a text.
  for (const negative of Object.keys(fields).filter((name) => /^no[A-Z]/.test(name))) {
    const name = negative[2].toLowerCase() + negative.slice(3);
    const negation = { description: `false: ${FILE_OPTIONS[negative].help}`, type: 'boolean' };
    const description = FILE_OPTIONS[name]?.help;
    fields[name] = fields[name] ? { description, anyOf: [fields[name], negation] } : negation;
  }
  return fields;
}

export function jobFileSchema(): object {
  const job = {
    type: 'object',
    required: ['path', 'size'],
    properties: { ...OWN_FIELDS, ...optionFields() },
    additionalProperties: false,
    dependencies: {
      generation: ['count'],
      churn: ['generation'],
      count: { properties: { split: false } },
    },
  };
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'A job file of fastfill',
    type: 'object',
    required: ['fastfill', 'jobs'],
    properties: {
      $schema: { description: 'the path of this schema, for editors', type: 'string' },
      comment: COMMENT,
      fastfill: { description: 'the number of the format', const: FORMAT },
      jobs: { description: 'the jobs, in order', type: 'array', maxItems: MOST_JOBS, items: job },
    },
    additionalProperties: false,
  };
}
