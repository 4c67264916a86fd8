import { BaseEnv } from './base-env';
import type { Failure, Got } from './error';
import { Properties } from './properties';

export class TenEnv extends BaseEnv {
  /** Changes take turns, so that each builds on those that passed the schema before it. */
  private changes: Promise<unknown> = Promise.resolve();

  async isPropertyExist(path: string): Promise<boolean> {
    return (await this.settled()).find(path) !== undefined;
  }

  async getPropertyToJson(path: string): Promise<Got<string>> {
    return (await this.settled()).getJson(path);
  }

  async getPropertyNumber(path: string): Promise<Got<number>> {
    return (await this.settled()).get<number>(path, 0);
  }

  async getPropertyString(path: string): Promise<Got<string>> {
    return (await this.settled()).get<string>(path, '');
  }

  setPropertyFromJson(path: string, jsonStr: string): Promise<Failure> {
    return this.change((draft) => draft.setJson(path, jsonStr));
  }

  setPropertyNumber(path: string, value: number): Promise<Failure> {
    return this.change((draft) => draft.set(path, value));
  }

  setPropertyString(path: string, value: string): Promise<Failure> {
    return this.change((draft) => draft.set(path, value));
  }

  async initPropertyFromJson(jsonStr: string): Promise<Failure> {
    return this.link.properties.setJson('', jsonStr);
  }

  private async settled(): Promise<Properties> {
    await this.changes;
    return this.link.properties;
  }

  private change(apply: (draft: Properties) => Failure): Promise<Failure> {
    const outcome = this.changes.then(async () => {
      const draft = new Properties(this.link.properties.json);
      const failure =
        apply(draft) ?? (await this.link.acknowledged((id) => ({ op: 'set-property', id, property: draft.json })));
      if (!failure) this.link.properties = draft;
      return failure;
    });
    this.changes = outcome;
    return outcome;
  }
}
