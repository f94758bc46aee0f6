// `std.array.Appender`, as a pointer to an array.
import { defaultValue } from '../ctfe/conversions';
import { arrayOf, variable, type Datum, type Place } from '../ctfe/data';
import { giveUp, type Frame } from '../ctfe/frame';
import { append } from '../ctfe/operators';
import { encoded } from '../ctfe/strings';
import { meaningOfSymbols } from '../expressions/meanings';
import { declaredIn } from '../lookup/lookup';
import { argumentsOfInstance, instanceOf } from '../templates/deduction';
import { instantiate } from '../templates/templates';
import { STRING, typeNamedBy, VOID } from '../types/types';
import type { BuiltIn, BuiltIns } from './built-ins';
import { formattedCall } from './string-functions';

const data: BuiltIn = ({ values: [appender] }) => arrayIn(appender).get();
const put: BuiltIn = ({ values: [appender, added], frame }) => putInto(appender, added ?? giveUp(), frame);

export const APPENDER_METHODS: BuiltIns = {
  put: [2, 0, put],
  opOpAssign: [2, 1, put],
  data: [1, 0, data],
  opSlice: [1, 0, data],
  reserve: [2, 0, () => ({ kind: 'opaque', type: VOID })],
};

export const APPENDER_FUNCTIONS: BuiltIns = {
  appender: [
    0,
    1,
    ({ templateArguments, scope, frame }) => {
      const template = meaningOfSymbols(declaredIn(scope, 'Appender', Infinity, 'active'));
      const appender = defaultValue(typeNamedBy(instantiate(template, templateArguments)), frame);
      arrayIn(appender);
      return appender;
    },
  ],
  put: [2, 0, put],
  formattedWrite: [
    Infinity,
    1,
    (call) =>
      putInto(call.values[0], encoded(formattedCall({ ...call, values: call.values.slice(1) }), STRING), call.frame),
  ],
};

function putInto(appender: Datum, added: Datum, frame: Frame): Datum {
  append(arrayIn(appender), added.kind === 'array' ? { ...added, isRange: false } : added, frame);
  return { kind: 'opaque', type: VOID };
}

/** As in the real one, copies share the array once it exists. */
function arrayIn(appender: Datum | undefined): Place {
  const instance = appender && instanceOf(appender.type);
  if (appender?.kind !== 'instance' || instance?.node.kind !== 'aggregate' || instance.node.name?.text !== 'Appender')
    giveUp();
  const [name, field] = [...appender.fields].at(0) ?? giveUp();
  if (field.kind === 'pointer') return field.target;
  const target = variable(arrayOf(typeNamedBy(argumentsOfInstance(instance)[0]), []));
  appender.fields.set(name, { kind: 'pointer', type: field.type, target });
  return target;
}
