// The Makefile reads the version from here too.
#ifndef KOCH_BASE_VERSION_H
#define KOCH_BASE_VERSION_H

#define KOCH_VERSION "1.0.0"

#endif
