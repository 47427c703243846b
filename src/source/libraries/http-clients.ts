import type { Row } from "./row.js";

const VERB = "{get,post,put,patch,delete,del,head,options,request,postForm,stream}";
const CLIENT = "{axios,got,ky,$fetch,ofetch,**.{create,extend,agent,Axios,AxiosInstance,KyInstance,Got}()}";

export const HTTP_CLIENTS: Row[] = [
  { packages: "globalThis", path: "{fetch,XMLHttpRequest,navigator.sendBeacon}", role: "sends HTTP" },
  { packages: "globalThis", path: "{$,jQuery}.{ajax,getJSON}", role: "sends HTTP" },
  {
    packages: "axios redaxios gaxios ky got superagent ofetch request request-promise needle urllib @hapi/wreck",
    path: `{,${VERB},${CLIENT},${CLIENT}.${VERB}}`,
    role: "sends HTTP",
  },
  { packages: "node-fetch cross-fetch isomorphic-fetch undici", path: "{,fetch,request}", role: "sends HTTP" },
  { packages: "http https", path: "{get,request}", role: "sends HTTP" },
  { packages: "@angular/common @nestjs/axios", path: `Http{Client,Service}().{,axiosRef.}${VERB}`, role: "sends HTTP" },
];
