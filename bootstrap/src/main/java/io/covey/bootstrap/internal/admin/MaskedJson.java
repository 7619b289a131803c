package io.covey.bootstrap.internal.admin;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.module.SimpleModule;
import io.covey.internal.text.Secrets;
import java.io.IOException;

/** Writes JSON with the secrets in every text hidden, since a peer's message may quote one. */
final class MaskedJson {
  private static final ObjectMapper MAPPER =
      new ObjectMapper()
          .registerModule(new SimpleModule().addSerializer(String.class, new Masking()));

  private MaskedJson() {}

  static Reply reply(Object value) {
    try {
      return new Reply(200, "application/json", MAPPER.writeValueAsString(value));
    } catch (JsonProcessingException e) {
      throw new IllegalStateException(e);
    }
  }

  private static final class Masking extends JsonSerializer<String> {
    @Override
    public void serialize(String text, JsonGenerator out, SerializerProvider provider)
        throws IOException {
      out.writeString(Secrets.hide(text));
    }
  }
}
