/** Names one part of one project, in a table of them all. */
export const partKey = (project: string, part = ''): string => (part ? `${project}\n${part}` : project);
