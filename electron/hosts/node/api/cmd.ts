import { ofType } from './abort';
import { Msg, STATE } from './msg';

export enum StatusCode {
  OK = 0,
  ERROR = 1,
}

export class Cmd extends Msg {
  static Create(name: string): Cmd {
    return new Cmd('cmd', name);
  }
}

export const PROGRESS = Symbol('progress');

export class CmdResult extends Msg {
  readonly [PROGRESS] = { status: StatusCode.OK, final: true, completed: false };

  static Create(statusCode: StatusCode, targetCmd: Cmd): CmdResult {
    const result = new CmdResult('cmd', 'ten:result');
    result[STATE].ref = targetCmd[STATE].ref;
    result[PROGRESS].status = statusCode;
    return result;
  }

  getStatusCode(): StatusCode {
    return this[PROGRESS].status;
  }

  setFinal(isFinal: boolean): void {
    this[PROGRESS].final = ofType('boolean', isFinal);
  }

  isFinal(): boolean {
    return this[PROGRESS].final;
  }

  isCompleted(): boolean {
    return this[PROGRESS].completed;
  }
}

export class StartGraphCmd extends Cmd {
  static override Create(): StartGraphCmd {
    return new StartGraphCmd('cmd', 'ten:start_graph');
  }

  setPredefinedGraphName(predefinedGraphName: string): void {
    this.setPropertyString('predefined_graph_name', predefinedGraphName);
  }

  setGraphFromJSON(jsonStr: string): void {
    this.setPropertyFromJson('graph', jsonStr);
  }

  setSyncStopBeforeDeinit(syncStopBeforeDeinit: boolean): void {
    this.setPropertyBool('sync_stop_before_deinit', syncStopBeforeDeinit);
  }
}

export class StopGraphCmd extends Cmd {
  static override Create(): StopGraphCmd {
    return new StopGraphCmd('cmd', 'ten:stop_graph');
  }

  setGraphId(graphId: string): void {
    this.setPropertyString('graph_id', graphId);
  }
}

export class TriggerLifeCycleCmd extends Cmd {
  static override Create(): TriggerLifeCycleCmd {
    return new TriggerLifeCycleCmd('cmd', 'ten:trigger_life_cycle');
  }

  setStage(stage: string): void {
    this.setPropertyString('stage', stage);
  }
}
