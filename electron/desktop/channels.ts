export const callChannel = 'haft:call';
export const eventChannel = 'haft:events';
