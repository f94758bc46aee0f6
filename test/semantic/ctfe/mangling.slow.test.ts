import fc from 'fast-check';
import { withTool } from '../../support/tools';
import { compiledTexts, evaluatedTexts } from './texts';

const DECLARATIONS = `module pack.app;
struct S { struct Inner {} } class C {} interface I {} union U { int a; } enum E { a } struct app {}
struct Tagged(T, string name) { struct Inner {} } struct List(Ts...) {} struct Sized(long n, bool b = true, ulong u = -1, char c = 'c') {}
template Holder(T) { struct Holder {} } template Space(T) { enum Kind { a } } struct Aliased(alias a) {} struct Special(T : int) {}
mixin template Mixed() { struct M {} } mixin Mixed; mixin("struct G {}"); auto local() { struct L {} return L(); }`;

const PLAIN = 'int double real wchar bool string typeof(null) S S.Inner C I U E app Sized!3 Sized!(-4,false)'.split(
  ' ',
);
const FORMS = [
  ...'#[] #* #[3] #[string] #[int] const(#) immutable(#) shared(#) inout(#) List!(#,#) List!(#,S,string)'.split(' '),
  ...'Tagged!(#,"tag") Tagged!(#,"S").Inner Holder!(#) Space!(#).Kind'.split(' '),
];
const UNUSUAL = 'Object M G typeof(local()) Aliased!S Special!int int[int[]] int[C] List!(1,"a") Tagged!(S,"")'.split(
  ' ',
);

withTool('ldc2')('the mangled name of a type is what the compiler prints, or is unknown', () => {
  const type = fc
    .tuple(fc.constantFrom(...PLAIN), fc.array(fc.constantFrom(...FORMS), { maxLength: 4 }))
    .map(([first, forms]) => forms.reduce((inner, form) => form.replaceAll('#', inner), first));
  const types = [...PLAIN, ...fc.sample(type, { seed: 14, numRuns: 300 }), ...UNUSUAL];
  const expressions = types.map((each) => `mangled!(${each})`);
  const declarations = `${DECLARATIONS} enum mangled(T) = T.mangleof;`;
  const [ours, wanted] = [evaluatedTexts, compiledTexts].map((texts) => texts(declarations, expressions));
  const rows = types.map((each, index) => ({ type: each, ours: ours[index], wanted: wanted[index] }));
  expect(rows.filter((row) => row.ours !== undefined && row.ours !== row.wanted)).toEqual([]);
  expect(rows.slice(0, -UNUSUAL.length).filter((row) => row.ours === undefined)).toEqual([]);
});
