import { z } from 'zod';
import type { Role } from '../model/app';
import type { StandInKind } from '../model/run-events';
import { returns } from './define';
import { jsonObject, name, nothing } from './values';

/** What an addon has yet to fetch, with the user's consent. Sizes are those of the downloads. */
export interface Download {
  packages: string[];
  packageMegabytes: number;
  /** Any one of these will do. The best comes first. */
  models: { name: string; repository: string; megabytes: number }[];
}

export function megabytesOf({ packageMegabytes }: Download, model?: { megabytes: number }): number {
  return packageMegabytes + (model?.megabytes ?? 0);
}

export interface LackingVariable {
  variable: string;
  secret: boolean;
}

/** Something that a node needs before it can run. `message` says so in a sentence. */
export type Lack = {
  message: string;
  /** `PATCHBAY_PYTHON` or `PATCHBAY_TEN_AI_BASE` decides what is used, so Patchbay's own remedy would change nothing. */
  fixedByVariable?: boolean;
} /** The addon is inert here, so the `variables` that it would lack on TEN's runtime keep no run from starting. */ & (
  | { what: 'host'; variables?: LackingVariable[] }
  | { what: 'addon' | 'python' | 'ten-ai-base' | 'newer-ten-ai-base' }
  /** Nothing that Patchbay or the user installs would make this addon run. */
  | { what: 'old-api' | 'unloadable' }
  | { what: 'packages'; packages: string[] }
  | ({ what: 'download' } & Download)
  | ({ what: 'variable' } & LackingVariable)
);

export interface NodeReadiness {
  node: string;
  addon: string;
  role: Role;
  lacks: Lack[];
  /** This is what would stand in for it. */
  standIn: StandInKind;
  /** It gets the stand-in whatever the user chooses. */
  alwaysStandIn: boolean;
  /** The agent can still speak with the stand-in. That is not so for a controller, or in a graph of the older kind. */
  standInHelps: boolean;
  /**
   * This is what a run without keys does with it. It is `stuck` if neither a stand-in nor dummy values would make up
   * for its lacks.
   */
  keyless: 'keep' | 'stand-in' | 'dummies' | 'stuck';
  /** A controller calls these hosts or packages itself. No stand-in replaces those. */
  callsOut?: string[];
}

/** This is what a run without keys is started with. */
export interface KeylessPlan {
  standIns: string[];
  dummies: string[];
}

/** No key or package would help such an addon, so none is asked for. */
export function isHopeless({ what }: Lack): boolean {
  return what === 'old-api' || what === 'unloadable';
}

/** A base that is too old may lack only what a run never reaches, and a node with no host runs inert, so the user may try. */
export function preventsRun({ what }: Lack): boolean {
  return what !== 'newer-ten-ai-base' && what !== 'host';
}

export interface SuiteResult {
  passed: boolean;
  /** pytest's closing line. */
  summary: string;
}

export const readinessCalls = {
  'readiness.graph': returns<NodeReadiness[]>()(z.object({ graph: name })),
  /** Gives what each addon would lack, with the given settings over its defaults. */
  'readiness.addons': returns<Record<string, Lack[]>>()(
    z.object({ addons: z.array(z.object({ addon: name, property: jsonObject.optional() })) }),
  ),
  /** Installs, into the cache, the Python or npm packages that these addons need. */
  'readiness.preparePackages': returns()(z.object({ addons: z.array(name) })),
  /** Chooses the stand-ins for a run without keys, and installs what the other nodes need. */
  'readiness.prepareKeyless': returns<KeylessPlan>()(z.object({ graph: name })),
  /** Fetches an addon's packages and a model, from Hugging Face or from `folder`. The call is the user's consent. */
  'readiness.download': returns()(
    z.object({ addon: name, model: name.optional(), folder: z.string().min(1).optional() }),
  ),
  'readiness.useTenAiBase': returns()(z.object({ path: z.string().min(1) })),
  'readiness.cloneTenAiBase': returns()(nothing),
  /** Runs the addon's own pytest suite. */
  'readiness.testAddon': returns<SuiteResult>()(z.object({ addon: name })),
  'readiness.cancel': returns()(nothing),
};

export interface ReadinessEvents {
  /** A line of output from the installer, the clone or the test suite. */
  'readiness.progress': { line: string };
  /** How far a download is, from 0 to 1, while that can be told. */
  'readiness.fraction': { fraction?: number };
}
