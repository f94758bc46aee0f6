import * as v from 'valibot';

/** What `dmodls.json` may hold. dmodls.schema.json is generated from it. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the settings' type is inferred from it
export function settingsSchema() {
  return v.strictObject({
    $schema: setting(v.string('a string'), 'Where editors find this schema.'),
    importPaths: setting(listOf('paths'), 'Folders and archives that are searched for modules, like -I.'),
    roots: setting(listOf('paths or globs'), "The files on the compiler's command line, in order. Globs are allowed."),
    versions: setting(listOf('identifiers'), 'Version identifiers, like -version=.'),
    flags: setting(listOf('compiler flags'), 'Compiler flags in the spelling of DMD, LDC or GDC, one word each.'),
    frontend: setting(
      v.pipe(v.string(FRONTEND), v.regex(/^2\.\d{3}(\.\d+)?$/, FRONTEND)),
      "The front-end version whose lookup rules apply. The default is the installed compiler's.",
    ),
    stdlibPaths: setting(listOf('paths'), 'Folders and archives that hold the standard library.'),
    dubConfiguration: setting(v.string('the name of a configuration'), 'The dub configuration that is diagnosed.'),
    exclude: setting(listOf('globs'), 'Files and folders that get no diagnostics.'),
    checkFixtures: setting(v.boolean('true or false'), 'Whether test fixtures get diagnostics while they are closed.'),
    severity: setting(
      v.record(
        v.string(),
        v.picklist(['error', 'warning', 'hint', 'off'], '"error", "warning", "hint" or "off"'),
        'an object that maps diagnostic codes to severities',
      ),
      'The severity of each diagnostic code.',
    ),
    importBindings: setting(v.boolean('true or false'), 'Whether -Ia.b=path and pragma(importpath) count.'),
    mirrors: setting(
      v.record(v.string(), v.string('a path'), 'an object that maps URL prefixes to paths'),
      'For each URL prefix, the local folder or archive that stands for it.',
    ),
    uncertainRename: setting(
      v.picklist(['refuse', 'warn'], '"refuse" or "warn"'),
      'Whether a rename that may miss a use is refused, or made with a warning.',
      'refuse',
    ),
  });
}

/** The client may also send those that depend on the editor. */
export function clientSettingSchemas(): Record<string, v.GenericSchema> {
  return { ...settingsSchema().entries, ...editorOnlySchemas() };
}

export function editorOnlySchemas(): Record<string, v.GenericSchema> {
  return {
    archiveUris: setting(
      v.picklist(['file', 'virtual'], '"file" or "virtual"'),
      'Whether archive members open as read-only copies or as sar: URIs.',
      'file',
    ),
    compilerCheck: setting(
      v.picklist(['off', 'save'], '"off" or "save"'),
      'Whether each save runs your D compiler, without output, and shows its messages.',
      'off',
    ),
    dfmt: setting(v.string('a path'), 'The path of the dfmt that formats code, if it is not found by itself.'),
    fixedSettings: setting(listOf('names of settings'), "The settings that the editor's configuration cannot change."),
    logLevel: setting(
      v.picklist(['off', 'error', 'warning', 'info', 'debug'], '"off", "error", "warning", "info" or "debug"'),
      'How much the server logs.',
      'warning',
    ),
    parameterHints: setting(v.boolean('true or false'), 'Whether inlay hints show the names of parameters.', true),
    typeHints: setting(v.boolean('true or false'), 'Whether inlay hints show inferred types.', true),
  };
}

export type SettingValues = v.InferOutput<ReturnType<typeof settingsSchema>>;

// Each message completes "The setting … takes".
const FRONTEND = 'a version in quotes, such as "2.111"';

function listOf(what: string): v.GenericSchema<string[]> {
  return v.array(v.string(`a list of ${what}, each in quotes`), `a list of ${what}`);
}

/** The description and the default are what editors show. */
function setting<Value>(
  schema: v.GenericSchema<Value>,
  description: string,
  usual?: NoInfer<Value>,
): v.OptionalSchema<v.GenericSchema<Value>, undefined> {
  return v.optional(v.pipe(schema, v.metadata({ description, ...(usual !== undefined && { default: usual }) })));
}
