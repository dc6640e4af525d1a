C     JUMPS AND LISTS
      DIMENSION A(5,5),F(2)
      ASSIGN 3 TO K
    1 READ (5,9) N,((A(I,J),I=1,N),J=1,5,2)
      IF (EOF,5) 4,2
    2 GO TO (1,3),N
    3 DO 5 I=1,N
      IF (A(I,I)) 4,5,6
    6 IF (I.GT.2) GO TO K,(3,4)
    5 A(2*I-1,1)=ISIGN(I,N)/2
      WRITE (1) A
      BACKSPACE 1
      PRINT F,(A)
      PAUSE 7
    4 STOP 77
    9 FORMAT (I5/2(1PE10.3,3HABC,2X),'Q',*R*,
     1 A10,L2)
      END
