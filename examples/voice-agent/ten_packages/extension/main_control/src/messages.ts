import { Cmd, Data, type Msg, type TenEnv } from 'ten-runtime-nodejs';

export function propertyOf<Property>(message: Msg): Property {
  return JSON.parse(message.getPropertyToJson('')[0] || '{}');
}

export function createCmd(name: string, property: object): Cmd {
  const cmd = Cmd.Create(name);
  cmd.setPropertyFromJson('', JSON.stringify(property));
  return cmd;
}

/** The graph's connections decide who gets it. */
export function sendData(env: TenEnv, name: string, property: object): void {
  const data = Data.Create(name);
  data.setPropertyFromJson('', JSON.stringify(property));
  void env.sendData(data);
}
