// The names of the fields, and what people call them elsewhere.
import { nearestName } from '../../../suggest';

export const FIELD_NAMES = [
  'row',
  'int',
  'decimal',
  'normal',
  'zipf',
  'date',
  'datetime',
  'clock',
  'bool',
  'uuid',
  'ipv4',
  'pick',
  'list',
  'mask',
  'hex',
  'text',
  'word',
  'words',
  'firstName',
  'lastName',
  'name',
  'email',
] as const;

export type FieldName = (typeof FIELD_NAMES)[number];

/** From SQL, Faker, Python and JSON Schema, in small letters and without underscores. */
const OTHER_NAMES: Partial<Record<FieldName, string>> = {
  row: 'id index serial bigserial seq sequence autoincrement rownumber counter',
  int: 'integer number bigint smallint tinyint long randint randomint age',
  decimal: 'float double numeric real money price amount',
  normal: 'gauss gaussian bell',
  zipf: 'powerlaw pareto skewed',
  mask: 'pattern regex bothify numerify phone phonenumber zipcode',
  date: 'day birthdate birthday dob past',
  datetime: 'time timestamp timestamptz isotimestamp datetime2 recent',
  clock: 'now',
  bool: 'boolean bit',
  uuid: 'guid uuid4 uuidv4 uniqueidentifier',
  ipv4: 'ip inet ipaddress',
  pick: 'enum choice oneof random arrayelement',
  text: 'string str varchar nvarchar char alphanumeric',
  words: 'sentence lorem paragraph',
  firstName: 'first givenname',
  lastName: 'last surname familyname',
  name: 'fullname person username',
  email: 'mail emailaddress',
};

/** Field names ignore case. */
export function fieldNamed(typed: string): FieldName | undefined {
  return FIELD_NAMES.find((name) => name.toLowerCase() === typed.toLowerCase());
}

/** The field that was most likely meant. Of `person.firstName`, the last part counts. */
export function suggestField(typed: string): string | undefined {
  const lastPart = typed.slice(typed.lastIndexOf('.') + 1);
  const bare = lastPart.toLowerCase().replace(/[^a-z\d]/g, '');
  const elsewhere = FIELD_NAMES.find((name) => OTHER_NAMES[name]?.split(' ').includes(bare));
  return fieldNamed(bare) ?? elsewhere ?? nearestName(bare, [...FIELD_NAMES]);
}
