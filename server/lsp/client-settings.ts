import { isRecord } from '../project/json-file';

export type Section = Readonly<Record<string, unknown>>;

/**
 * The editor's settings, from `initializationOptions` and the `dmodls` section of its configuration. Most editors send
 * the same settings both ways, and only the section ever changes, so a setting that leaves the section is gone.
 */
export class ClientSettings {
  private section: Section = {};
  /** The initial options that the section has not taken over. */
  private initial: Section;
  private readonly initialKeys: readonly string[];
  /** The initial values of the settings that `fixedSettings` names, which no section changes. */
  private readonly fixed: Section;
  private hasHadSection = false;

  constructor(initializationOptions: unknown, clientName?: string) {
    this.initial = objectOf(objectOf(initializationOptions)?.dmodls) ?? objectOf(initializationOptions) ?? {};
    this.initialKeys = Object.keys(this.initial);
    const { fixedSettings } = this.initial;
    const keys = Array.isArray(fixedSettings) ? fixedSettings.map(String) : [];
    // eglot takes its section from a project's `.dir-locals.el`, and asks no question.
    if (clientName === 'Eglot') keys.push('compilerCheck', 'dfmt');
    this.fixed = Object.fromEntries(keys.map((key) => [key, this.initial[key]]));
  }

  get values(): Section {
    return { ...this.initial, ...this.section, ...this.fixed };
  }

  /** Takes the `settings` of a change notification. False if they hold nothing for this server. */
  takePushed(settings: unknown): boolean {
    const all = objectOf(settings);
    // Helix sends its `config` table as it is, both at the start and here.
    const isBare = this.initialKeys.some((key) => all && key in all);
    const section = objectOf(all?.dmodls) ?? (isBare ? all : undefined);
    if (!section) return false;
    if (!this.hasHadSection && Object.keys(section).length === 0) this.initial = {};
    this.takeSection(section);
    return true;
  }

  /** Anything but an object means that there are no settings. */
  takeSection(value: unknown): void {
    const section = (this.section = objectOf(value) ?? {});
    const entries = Object.entries(this.initial);
    const repeatsInitial = entries.some(([key, given]) => JSON.stringify(section[key]) === JSON.stringify(given));
    this.initial = repeatsInitial ? {} : Object.fromEntries(entries.filter(([key]) => !(key in section)));
    this.hasHadSection ||= Object.keys(section).length > 0;
  }
}

/** Neovim sends an empty table as `[]`. */
function objectOf(value: unknown): Section | undefined {
  return isRecord(value) ? value : undefined;
}
