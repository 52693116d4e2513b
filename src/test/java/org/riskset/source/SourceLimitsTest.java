package org.riskset.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.riskset.base.Refusal;
import org.riskset.outside.WebCall;

class SourceLimitsTest {
  @Test
  void anExportIsRefusedAtTheFirstBytePastItsLimit() throws IOException {
    ByteArrayOutputStream written = new ByteArrayOutputStream();
    try (OutputStream out = new LimitedOutput(written, 4)) {
      out.write(new byte[4]);
      assertThatThrownBy(() -> out.write(0)).isInstanceOf(Refusal.class);
    }
    assertThat(written.size()).isEqualTo(4);
  }

  @Test
  void aReplyThatIsNotHttpIsNotQuoted() throws Exception {
    try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      URI address = URI.create("http://127.0.0.1:" + server.getLocalPort() + "/Patient/Maria");
      FutureTask<Refusal> call =
          new FutureTask<>(() -> catchThrowableOfType(Refusal.class, () -> WebCall.get(address)));
      new Thread(call).start();
      try (Socket client = server.accept()) {
        assertThat(client.getInputStream().read()).isEqualTo('G');
        client.getOutputStream().write("1,Maria,1950-06-01\r\n\r\n".getBytes(UTF_8));
        assertThat(call.get().detail().toString())
            .contains("is not valid HTTP")
            .doesNotContain("Maria");
      }
    }
  }
}
