// Asks an SS-11X for its gains, and then sleeps for an hour. Prints the reply, and the seconds that
// each took.
package main

import (
	"fmt"
	"io"
	"log"
	"os"
	"syscall"
	"time"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func main() {
	port, err := os.OpenFile(os.Getenv("CAMSIM_SERIAL"), os.O_RDWR|syscall.O_NOCTTY, 0)
	check(err)
	check(port.SetReadDeadline(time.Now().Add(10 * time.Millisecond)))
	start := time.Now()
	_, err = port.Write([]byte{0x05, 0x01, 0x0F, 0x23, 0x02})
	check(err)
	reply := make([]byte, 3)
	_, err = io.ReadFull(port, reply)
	check(err)
	exchange := time.Since(start)

	start = time.Now()
	woken := make(chan time.Time)
	go func() { woken <- <-time.After(time.Hour) }()
	fmt.Printf("%x %f %f\n", reply, exchange.Seconds(), (<-woken).Sub(start).Seconds())
}
