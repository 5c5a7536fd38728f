import { createProgram } from '../../src/cli/program.ts';

test('the help of run gives the default roles as they would be typed', () => {
  const run = createProgram().commands.find((command) => command.name() === 'run');
  expect(run.helpInformation()).toMatch(/default:\s+intake,worker,web\)/);
  expect(run.opts().role).toEqual(['intake', 'worker', 'web']);
});
