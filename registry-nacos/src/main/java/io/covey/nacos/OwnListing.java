package io.covey.nacos;

import com.alibaba.nacos.api.exception.NacosException;
import com.alibaba.nacos.api.naming.NamingService;
import io.covey.registry.internal.store.Registration;
import io.covey.registry.internal.tracking.NodeListener;
import io.covey.rpc.ConfigurationException;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Function;

/**
 * Keeps all that this process lists under one service name. Nacos holds one registration for each
 * connection and name, so each change sends the whole set.
 */
final class OwnListing extends NacosTracker<Boolean> {
  private final String group;
  private final String name;
  private final Function<Registration, Listed> listing;
  private List<Listed> wanted = List.of();

  /** The client repeats even a registration that failed, until it is withdrawn. */
  private List<Listed> sent = List.of();

  private boolean everAccepted;

  OwnListing(
      NacosConnection connection,
      String group,
      String name,
      Function<Registration, Listed> listing) {
    super(connection);
    this.group = group;
    this.name = name;
    this.listing = listing;
  }

  /** Of several for one address, the latest counts. */
  @Override
  protected boolean updateListeners(Collection<NodeListener<Boolean>> current) {
    var byAddress = new LinkedHashMap<String, Listed>();
    Registration.all(current).stream()
        .map(listing)
        .forEach(each -> byAddress.put(each.address(), each));
    List<Listed> before = wanted;
    wanted = List.copyOf(byAddress.values());
    return !wanted.equals(before);
  }

  @Override
  Boolean request() throws NacosException {
    NamingService naming = clients.naming();
    sent = wanted;
    try {
      if (sent.size() == 1) {
        naming.registerInstance(name, group, sent.get(0).toNacos());
      } else {
        naming.batchRegisterInstance(name, group, sent.stream().map(Listed::toNacos).toList());
      }
      everAccepted = true;
      return true;
    } catch (NacosException e) {
      if (isInvalid(e)) {
        refuseIfTooLong();
      }
      throw e;
    }
  }

  private void refuseIfTooLong() {
    Listed longest = Collections.max(sent, Comparator.comparingInt(Listed::metadataChars));
    if (longest.metadataChars() > Listed.MAX_METADATA_CHARS) {
      throw new ConfigurationException(
          ("its metadata takes %s, and by default Nacos takes %d. Shorten it, set register.mode=instance,"
                  + " or raise nacos.naming.service.metadata.length on the servers")
              .formatted(longest.describeSize(), Listed.MAX_METADATA_CHARS));
    }
  }

  @Override
  protected boolean hasWritten() {
    return !sent.isEmpty();
  }

  /** Whichever instance is named, the whole registration goes. */
  @Override
  protected void withdraw() throws NacosException {
    try {
      if (sent.size() == 1) {
        clients.naming().deregisterInstance(name, group, sent.get(0).toNacos());
      } else {
        clients
            .naming()
            .batchDeregisterInstance(name, group, sent.stream().map(Listed::toNacos).toList());
      }
    } catch (NacosException e) {
      // A login that could not register has nothing to take back.
      if (everAccepted || !NacosConnection.isUnauthorized(e)) {
        throw e;
      }
    }
    sent = List.of();
  }

  @Override
  String action() {
    return "register " + name;
  }
}
