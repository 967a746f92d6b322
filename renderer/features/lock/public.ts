export { LockCards } from './LockCards';
export { LockNotice } from './LockNotice';
