import type { BigTimeConnection } from '../../config/connections/bigtime.ts';
import { messageOf } from '../../platform/errors.ts';
import { fault, fine, type Finding } from '../../platform/finding.ts';
import { connectBigTime } from './api.ts';

export async function checkBigTime(connection: BigTimeConnection): Promise<Finding[]> {
  try {
    const { size } = await connectBigTime(connection).staff();
    return [fine(`BigTime takes the token, and lists ${size} of its staff with an address`)];
  } catch (error) {
    return [fault(messageOf(error), 'Check the connection\'s "token", "tokenOf", "firm" and "url".')];
  }
}
