export { FilesRead } from '../../extension/files/file-events';
