/* Sends positions as Open Sound Control messages over UDP. */
#include "track/measure/osc.h"

#include <gio/gio.h>
#include <string.h>

#define MAX_ADDRESS 200

struct SlOsc {
  GSocket *socket;
  GSocketAddress *destination;
  char *address;
};

/* Most OSC programs listen on IPv4 only, and "localhost" often gives IPv6 first. */
static GSocketAddress *
resolve (const char *host, int port, GError **error)
{
  g_autoptr (GResolver) resolver = g_resolver_get_default ();
  GList *all = g_resolver_lookup_by_name (resolver, host, NULL, error), *chosen = all;

  while (chosen && g_inet_address_get_family (chosen->data) != G_SOCKET_FAMILY_IPV4)
    chosen = chosen->next;

  GSocketAddress *address =
      all ? g_inet_socket_address_new ((chosen ? chosen : all)->data, (guint16) port) : NULL;

  g_resolver_free_addresses (all);
  return address;
}

SlOsc *
sl_osc_new (const char *host, int port, const char *address, GError **error)
{
  if (!address || strlen (address) > MAX_ADDRESS ||
      !g_regex_match_simple ("^/[!-~]+$", address, 0, 0)) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
        "an OSC address starts with a slash, and has up to %d ASCII characters and no spaces",
        MAX_ADDRESS);
    return NULL;
  }

  g_autoptr (GSocketAddress) destination = resolve (host, port, error);
  GSocket *socket = destination ? g_socket_new (g_socket_address_get_family (destination),
                                      G_SOCKET_TYPE_DATAGRAM, G_SOCKET_PROTOCOL_UDP, error)
                                : NULL;

  if (!socket)
    return NULL;
  g_socket_set_blocking (socket, FALSE);
  return g_memdup2 (
      &(SlOsc){ socket, g_steal_pointer (&destination), g_strdup (address) }, sizeof (SlOsc));
}

void
sl_osc_free (SlOsc *self)
{
  g_object_unref (self->socket);
  g_object_unref (self->destination);
  g_free (self->address);
  g_free (self);
}

/* Strings end with at least one zero, on a multiple of four bytes. Numbers are big-endian. */
gboolean
sl_osc_send (SlOsc *self, int number, const float values[4], GError **error)
{
  char packet[MAX_ADDRESS + 40] = { 0 };
  gsize size = g_strlcpy (packet, self->address, sizeof packet);

  if (number > 0)
    size += g_snprintf (packet + size, 8, "/%d", number);
  size = size / 4 * 4 + 4;
  memcpy (packet + size, ",ffff\0\0", 8);
  size += 8;
  for (int i = 0; i < 4; i++, size += 4) {
    guint32 bits;

    memcpy (&bits, &values[i], 4);
    bits = GUINT32_TO_BE (bits);
    memcpy (packet + size, &bits, 4);
  }
  return g_socket_send_to (self->socket, self->destination, packet, size, NULL, error) >= 0;
}
