package org.apache.dubbo.rpc.cluster;

import org.apache.dubbo.common.URL;

/**
 * Makes a router for each reference. It applies if it has {@code Activate} or is named in {@code
 * router="..."}.
 */
public interface RouterFactory {
  /** Takes the reference's URL. */
  Router getRouter(URL url);
}
