import { errorMessage } from '../../../../shared/model/errors';
import { deferred } from '../../../platform/deferred';
import { within } from '../../../platform/within';
import { NO_BYTES } from '../../frames';
import type { Stage, ToHost } from '../../protocol';
import { AddonManager, createExtension } from './addon-manager';
import { BaseEnv } from './base-env';
import { drive } from './drive';
import { type Failure, TenError, TenErrorCode } from './error';
import { Hooks } from './extension';
import { Link } from './link';
import { TenEnv } from './ten-env';

const TESTER = 'ten:test_extension';

type Receive = (frame: ToHost, body?: Uint8Array) => Promise<void>;

export class TenEnvTester extends BaseEnv {
  constructor(
    link: Link,
    private readonly onStop: (result: Failure) => void,
  ) {
    super(link);
  }

  stopTest(result?: TenError): Failure {
    this.onStop(result);
    return undefined;
  }
}

/** Hands all that `source` sends to the other side, whatever its destination. */
function linkTo(source: string, receive: Receive): Link {
  return Link.local((frame, body) => {
    if (frame.op === 'send') {
      void receive(
        {
          op: 'message',
          message: { ...frame.message, dests: undefined, destGraphs: undefined, source },
          ref: frame.id,
        },
        body,
      );
    } else if (frame.op === 'return') {
      void receive(
        { op: 'result', id: frame.ref, result: { ...frame.result, source }, completed: frame.result.final },
        body,
      );
    }
  });
}

/** Runs one extension in this process, wired to the tester alone. */
export class ExtensionTester extends Hooks<TenEnvTester> {
  #subject = { addon: '', property: '{}' };
  #limitMs = 180_000;

  setTestModeSingle(addonName: string, propertyJsonStr: string): Failure {
    this.#subject = { addon: addonName, property: propertyJsonStr || '{}' };
    return undefined;
  }

  setTimeout(usec: number): Failure {
    this.#limitMs = usec / 1000;
    return undefined;
  }

  async run(): Promise<Failure> {
    const { addon, property } = this.#subject;
    const stopped = deferred<Failure>();
    const fail = (error: unknown): void =>
      stopped.resolve(new TenError(TenErrorCode.ErrorCodeGeneric, errorMessage(error)));
    const toTester: Receive = (frame, body = NO_BYTES) => drive(tester, frame, body).catch(fail);
    const toSubject: Receive = (frame, body = NO_BYTES) => drive(subject, frame, body).catch(fail);
    const testerLink = linkTo(TESTER, toSubject);
    const tester = { hooks: this, link: testerLink, env: new TenEnvTester(testerLink, stopped.resolve) };
    const link = linkTo(addon, toTester);
    const env = new TenEnv(link);
    await AddonManager.getInstance().loadSingleAddon(addon);
    const subject = { hooks: await createExtension(addon, addon, env), link, env };
    const both = (stage: Stage): Promise<unknown> =>
      Promise.all([toSubject({ op: 'stage', stage }), toTester({ op: 'stage', stage })]);

    await toSubject({ op: 'stage', stage: 'configure' });
    if (link.configured) link.takeSettings(link.configured);
    await toSubject({ op: 'stage', stage: 'init', property });
    void both('start');
    if (!(await within(this.#limitMs, stopped.promise))) {
      stopped.resolve(new TenError(TenErrorCode.ErrorCodeTimeout, 'The test did not stop in time.'));
    }
    await both('stop');
    await both('deinit');
    return stopped.promise;
  }
}
