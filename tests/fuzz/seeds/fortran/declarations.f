      PROGRAM P(INPUT,OUTPUT=1001,TAPE5=INPUT)
      DOUBLE PRECISION D(2),G
      COMPLEX C
      LOGICAL L
      DIMENSION A(3,2,2),K(4)
      COMMON X,Y /B/ C,K // Z
      EQUIVALENCE (A(2),D(1)),(K(2),M)
      EXTERNAL SIN
      DATA C,L/(1.,-2.),.TRUE./,((A(I,J,2),I=1,3),J=1,2)/5*1.E1,O7/
      DATA K/12HTWELVE CHARS,'A''B',77B/
      G(U,I)=U**I+DMAX1(D(1),2.D0)
      C=CMPLX(X,SNGL(G(Y,2)))/CONJG(C)**2
      L=.NOT.L.AND.X.GE.1.OR.(M.AND.3LABC).NE.0
      CALL S(A,3,SIN,3HABC,K(2),X+1,Y,Z)
      END
      SUBROUTINE S(A,N,F,H,K,X,Y,Z)
      DIMENSION A(N,2)
      DO 1 I=1,N,K
    1 A(I,K)=A(N-I+1,1)*X+AMOD(Y,Z)+MOD(I,3)
      X=F(X)
      END
      BLOCK DATA
      COMMON /B/ Q
      DATA Q/1./
      END
