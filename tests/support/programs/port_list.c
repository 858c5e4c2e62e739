/* Prints the USB ports that libserialport finds. */
#include <libserialport.h>
#include <stdio.h>

int main(void) {
  struct sp_port** ports = NULL;
  if (sp_list_ports(&ports) != SP_OK) return 1;
  for (struct sp_port** port = ports; *port != NULL; ++port) {
    int vendor = 0;
    int product = 0;
    if (sp_get_port_usb_vid_pid(*port, &vendor, &product) != SP_OK) continue;
    printf("%s %04x:%04x:%s\n", sp_get_port_name(*port), vendor, product,
           sp_get_port_usb_serial(*port));
  }
  sp_free_port_list(ports);
  return 0;
}
