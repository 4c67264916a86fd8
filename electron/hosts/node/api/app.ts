import { deferred } from '../../../platform/deferred';
import { Link } from './link';
import { TenEnv } from './ten-env';

/** The runner is the real app. This one only goes through its hooks, as the one that a test sets up does. */
export class App {
  private readonly closed = deferred();

  async onConfigure(_env: TenEnv): Promise<void> {}
  async onInit(_env: TenEnv): Promise<void> {}
  async onDeinit(_env: TenEnv): Promise<void> {}

  async run(): Promise<void> {
    const env = new TenEnv(Link.local(() => undefined));
    await this.onConfigure(env);
    await this.onInit(env);
    await this.closed.promise;
    await this.onDeinit(env);
  }

  async close(): Promise<void> {
    this.closed.resolve();
  }
}
