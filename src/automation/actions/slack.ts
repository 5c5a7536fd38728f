import { chatAction } from '../http/chat.ts';

export const postSlack = chatAction({
  name: 'post-slack',
  place: 'chat',
  longest: 39_000,
  payload: (text) => ({ text }),
});
