declare module 'node-api-headers' {
  export const include_dir: string;
  export const def_paths: { node_api_def: string };
}
