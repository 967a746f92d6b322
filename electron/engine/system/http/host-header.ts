/** Whether a request's `Host` names this machine. Any port will do, because SSH and containers forward to another. */
export const isLocalHostHeader = (host: string): boolean => /^(127\.0\.0\.1|localhost)(:\d+)?$/.test(host);
