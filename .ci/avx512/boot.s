# A 64 KiB ROM that takes the place of the BIOS and the boot loader. The kernel
# and the initramfs are already in RAM, so it only enters protected mode and
# jumps to the kernel's PVH entry point.
# Defined by the caller: KERNEL, ENTRY, INITRD, INITRD_SIZE, RAM_SIZE.

        .set ROM, 0xf0000

        .code16
start:  lgdtl %cs:gdtr - start
        mov $0x11, %eax                 # protected mode, caches on
        mov %eax, %cr0
        ljmpl $8, $ROM + flat - start

        .code32
flat:   mov $16, %eax
        mov %eax, %ds
        mov %eax, %es
        mov %eax, %ss

        # Bochs loads a RAM image contiguously but assigns host blocks to guest
        # addresses on first use. Touching them in order makes the two agree.
        mov $KERNEL, %esi
1:      mov (%esi), %eax
        add $4096, %esi
        cmp $INITRD + INITRD_SIZE, %esi
        jb 1b

        mov $ROM + info - start, %ebx
        mov $ENTRY, %eax
        jmp *%eax

        .balign 8
gdt:    .quad 0, 0x00cf9b000000ffff, 0x00cf93000000ffff
gdtr:   .word 23
        .long ROM + gdt - start

        .balign 8
info:   .long 0x336ec578, 1, 0, 1       # hvm_start_info: magic, version, flags, modules
        .quad ROM + module - start, ROM + cmdline - start, 0, ROM + memory - start
        .long 2, 0                      # entries in the memory map
module: .quad INITRD, INITRD_SIZE, 0, 0
memory: .quad 0, 0x9f000, 1             # address, size, type
        .quad 0x100000, RAM_SIZE - 0x100000, 1

cmdline:
        .ascii "console=ttyS0,115200 quiet panic=-1 reboot=t acpi=off pci=off nolapic "
        # Skip work that only slows the boot. The clock matches `ips` in bochsrc.
        .ascii "mitigations=off cryptomgr.notests init_on_alloc=0 "
        .ascii "lpj=400000 tsc_early_khz=100000 tsc=reliable "
        # Keep the kernel to plain XSAVE and off optional features: it disables
        # AVX altogether if the emulated state sizes do not add up.
        .ascii "clearcpuid=xsaves,xsavec,pku,aperfmperf,fsrm"
        .byte 0

        .org 0xfff0                     # reset vector
        .code16
        ljmp $ROM >> 4, $0
        .org 0x10000
