package org.ninep.protocol.server;

import static java.util.Objects.requireNonNull;

import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.message.Encoder;
import org.ninep.protocol.message.Rmessage.Ropenfd;
import org.ninep.protocol.tree.User;

/**
 * One Topenfd, plan9port's request for a file as a pipe. The pipe is made first, so that a
 * connection that cannot pass one has truncated nothing. It runs on the session's thread.
 */
record DescriptorOpening(
    Session session, Conversation conversation, SessionParameters parameters, Call call) {

  void start(OpenMode mode) throws NinepException {
    User user = call.fid.user();
    Place place = call.fid.unopened();
    if (place.qid().isDirectory()) {
      throw NinepException.isDirectory();
    } else if (mode.reads() && mode.writes()) {
      throw new NinepException("a descriptor is for reading or for writing, not for both");
    }
    DescriptorPump pump = new DescriptorPump(parameters);
    conversation.when(
        session.transport().openDescriptor(pump).toCompletableFuture(),
        (pipe, error) -> {
          if (pipe == null) {
            call.fail(requireNonNull(error));
          } else {
            open(pump, pipe, () -> OpenFile.open(place, user, mode, parameters), place.mount());
          }
        });
  }

  private void open(DescriptorPump pump, Descriptor pipe, Mount.Task<OpenFile> open, Mount mount) {
    conversation.when(
        mount.call(open),
        (file, error) -> {
          if (file == null) {
            pipe.close();
            call.fail(requireNonNull(error));
            return;
          }
          if (call.owed && session.isOpen()) {
            conversation.unbind(call.fid);
            Ropenfd reply = new Ropenfd(call.tag, file.place().qid(), parameters.iounit());
            session.pass(pipe, Encoder.frame(reply, parameters.dialect()));
            pump.start(pipe, file);
          } else {
            pipe.close();
            file.abandon();
          }
          call.finish(null, null);
        });
  }
}
